"""Renders a jetbrick template that is given as text."""

import pytest

from engine import DictLoader, Engine, TemplateError


def render(template, context=None, files=None, **options):
    loader = DictLoader({**(files or {}), "main.jetx": template})
    return Engine(loader, **options).get_template("main.jetx").render(context)


def error_of(template, context=None, files=None, **options):
    with pytest.raises(TemplateError) as raised:
        render(template, context, files, **options)
    return raised.value
