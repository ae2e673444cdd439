import re
from pathlib import Path

import pytest

from sitegen.authoring.checks.vocabulary import Vocabulary
from sitegen.authoring.inspecting import in_memory
from sitegen.authoring.meanings import FIELDS, VARIABLES
from sitegen.config.options import Options
from sitegen.render.views import SiteView

MANUAL = Path(__file__).parents[2] / "docs/reference/templates.md"


def table_of(kind):
    """The manual's words for each field, without their links."""
    section = MANUAL.read_text(encoding="utf-8").partition(f"## `${kind}`\n")[2].partition("\n#")[0]
    rows = re.findall(r"^\| `(\w+).*?` \| (.*) \|$", section, re.MULTILINE)
    return {name: re.sub(r"\[([^]]+)\]\([^)]+\)", r"\1", words) for name, words in rows}


@pytest.mark.parametrize("kind", FIELDS)
def test_the_manual_says_of_each_field_what_hover_says(kind):
    assert table_of(kind) == FIELDS[kind]


def test_every_variable_field_and_method_has_a_meaning(site):
    vocabulary = Vocabulary(in_memory(site.root, Options()))
    fields = {kind: set(names) for kind, names in vocabulary.fields.items()}
    assert fields["page"] - vocabulary.variables <= set(FIELDS["page"]) <= fields["page"]
    assert fields["site"] | set(SiteView.methods) == set(FIELDS["site"])
    assert fields["paginator"] == set(FIELDS["paginator"])
    assert vocabulary.variables - fields["page"] == set(VARIABLES)
