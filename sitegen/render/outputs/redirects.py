"""The page that stands at an alias."""

from html import escape


def render_redirect(title: str, url: str, permalink: str, language: str) -> str:
    title, url, permalink, language = map(escape, (title, url, permalink, language))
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
