"""Renders FreeMarker text for a test."""

import pytest

from engine import DictLoader, Engine, TemplateError


def render(text, files=None, /, *, name="main.ftl", autoescape=False, properties=None, **context):
    loader = DictLoader({**(files or {}), name: text})
    return Engine(loader, autoescape=autoescape, properties=properties).get_template(name).render(context)


def failure(text, files=None, /, **options):
    with pytest.raises(TemplateError) as caught:
        render(text, files, **options)
    return caught.value
