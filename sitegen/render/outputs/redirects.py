"""The page that stands at an alias, or at an old path of the `redirects` setting."""

import json
from html import escape

from sitegen.model.urls import EXTERNAL
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.job import Job


def make_redirect(context: JobContext, job: Job) -> str:
    """A page that leads to the URL in the job's detail, or else to the page that is its subject."""
    if not job.detail:
        names = ("title", "url", "permalink", "language")
        return _redirect(*(context.field(job.subject, name) for name in names))
    language = context.read(queries.setting, "language")
    home = context.read(queries.site_field, language, "home")
    url = context.read(queries.link, home.id, job.detail).url
    return _redirect(url, url, url if EXTERNAL.match(url) else context.address().origin + url, language)


def _redirect(title: str, url: str, permalink: str, language: str) -> str:
    # A refresh drops the fragment, so a script goes first.
    target = json.dumps(url.partition("#")[0]).replace("<", "\\u003c")
    title, url, permalink, language = map(escape, (title, url, permalink, language))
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
