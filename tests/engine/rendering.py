"""Renders a template in one line, for the engine's tests."""

import pytest

from engine import DictLoader, Engine, TemplateError


def render(text, context=None, *, files=None, name="main.vm", **options):
    return Engine(DictLoader(files or {}), **options).from_string(text, name).render(context)


def failure(text, context=None, **options):
    with pytest.raises(TemplateError) as caught:
        render(text, context, **options)
    return caught.value
