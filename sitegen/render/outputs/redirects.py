"""The page that stands at an alias."""

import json
from html import escape

from sitegen.render.context import JobContext
from sitegen.render.job import Job


def make_redirect(context: JobContext, job: Job) -> str:
    names = ("title", "url", "permalink", "language")
    title, url, permalink, language = (escape(context.field(job.subject, name)) for name in names)
    # A refresh drops the fragment, so a script goes first.
    target = json.dumps(context.field(job.subject, "url")).replace("<", "\\u003c")
    return f"""<!doctype html>
<html lang="{language}">
<head>
<meta charset="utf-8">
<title>{title}</title>
<link rel="canonical" href="{permalink}">
<meta name="robots" content="noindex">
<script>if (location.hash) location.replace({target} + location.hash)</script>
<meta http-equiv="refresh" content="0; url={url}">
</head>
<body><p><a href="{url}">{title}</a></p></body>
</html>
"""
