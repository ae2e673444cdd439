"""The page that stands at an alias."""

from html import escape

from sitegen.render.context import JobContext
from sitegen.render.job import Job


def make_redirect(context: JobContext, job: Job) -> str:
    names = ("title", "url", "permalink", "language")
    title, url, permalink, language = (escape(context.field(job.subject, name)) for name in names)
    return f"""<!doctype html>
<html lang="{language}">
<head>
<meta charset="utf-8">
<title>{title}</title>
<link rel="canonical" href="{permalink}">
<meta name="robots" content="noindex">
<meta http-equiv="refresh" content="0; url={url}">
</head>
<body><p><a href="{url}">{title}</a></p></body>
</html>
"""
