"""Checks a small site, and gives its findings in a form that a test can state."""

from sitegen.authoring.checks import check_site
from sitegen.pipeline import Options


def diagnostics(site, files=None, ignored=(), **options):
    return check_site(site.write(files or {}).root, Options(**options), ignored).diagnostics


def found(site, files=None, **options):
    """Each as "place: message"."""
    return [f"{each.place}: {each.message}" for each in diagnostics(site, files, **options)]


def only(site, files=None, **options):
    (diagnostic,) = diagnostics(site, files, **options)
    return diagnostic
