"""What `check` knows of the templates in layouts/_markdown/."""

import pytest

from sitegen.render.templates.hooks import HOOK_FIELDS
from tests.authoring.checks.checking import diagnostics, only


@pytest.mark.parametrize(
    ("suffix", "call"), [("vm", "#super()"), ("ftl", "<@super/>"), ("jetx", "${super()}")]
)
def test_each_field_and_super_are_known_in_a_hook(site, suffix, call):
    texts = {name: "".join(f"${{{name}.{each}}}" for each in HOOK_FIELDS[name]) for name in HOOK_FIELDS}
    texts["code-chart"] = "${code.options.anything}"
    hooks = {f"layouts/_markdown/{name}.{suffix}": text + call for name, text in texts.items()}
    assert not diagnostics(site, {"content/a.md": "", **hooks})


def test_a_hooks_variable_is_known_in_what_it_calls(site):
    hook = {"layouts/_markdown/link.vm": '#shown()#parse("part.vm")', "layouts/part.vm": "$link.page.title"}
    assert not diagnostics(site, {"content/a.md": "", "macros/m.vm": "#macro(shown)$link.url#end", **hook})


def test_a_misspelt_field_is_reported(site):
    found = only(site, {"content/a.md": "", "layouts/_markdown/link.vm": "\n$link.titel"})
    assert (found.path, found.line, found.hint) == (
        "layouts/_markdown/link.vm",
        2,
        "did you mean $link.title?",
    )


def test_a_hooks_variable_is_unknown_elsewhere(site):
    found = only(site, {"content/a.md": "", "layouts/_markdown/table.vm": "$heading.id"})
    assert found.message == "$heading is never defined"
