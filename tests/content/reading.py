"""Runs a reader on a text, and gives its value, its warnings or its error."""

import pytest

from sitegen.config.settings import Settings, load_settings
from sitegen.content.data import load_data
from sitegen.content.pages import load_page
from sitegen.diagnostics import SiteError


def refuse(warning):
    pytest.fail(f"unexpected {warning}")


def meta(text, path="content/a.md", warn=refuse, **settings):
    return load_page(text.encode(), path, Settings(**settings).reading, warn).meta


def data(text, suffix, warn=refuse):
    return load_data(text.encode(), f"a.{suffix}", Settings().reading, warn)


def site_settings(text, warn=refuse):
    return load_settings(text.encode(), "sitegen.yaml", warn, "Site")


def error_of(read, *arguments):
    with pytest.raises(SiteError) as raised:
        read(*arguments)
    return raised.value.diagnostics[0]


def warned(read, *arguments):
    """The value, and the one warning that comes with it."""
    warnings = []
    value = read(*arguments, warn=warnings.append)
    assert [each.severity for each in warnings] == ["warning"]
    return value, warnings[0]
