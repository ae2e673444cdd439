"""The reference's examples that need no site: a template above "This prints:", and Python sessions."""

import doctest
import re
from pathlib import Path

import pytest

from engine import Engine

PAGES = {file.name: file.read_text("utf-8") for file in Path(__file__).parents[2].glob("docs/reference/*.md")}
SUFFIXES = {"velocity": "vm", "ftl": "ftl", "jetx": "jetx"}
LINES = r"((?:(?!```).*\n)*)"
PRINTED = re.compile(rf"(?m)^```(\w+)\n{LINES}```\n\nThis prints:\n\n```text\n{LINES}```")


def pages_with(words):
    return sorted(name for name, text in PAGES.items() if words in text)


@pytest.mark.parametrize("name", pages_with("This prints:"))
def test_a_template_prints_what_the_reference_shows(name):
    examples = PRINTED.findall(PAGES[name])
    assert len(examples) == PAGES[name].count("This prints:")
    for language, template, shown in examples:
        printed = Engine(tools=True).from_string(template, f"a.{SUFFIXES[language]}").render()
        assert printed.rstrip() == shown.rstrip()


@pytest.mark.parametrize("name", pages_with("```pycon"))
def test_a_python_session_gives_what_the_reference_shows(name):
    sessions = "\n".join(re.findall(rf"(?m)^```pycon\n{LINES}", PAGES[name]))
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(sessions, {}, name, name, 0))
    assert result.attempted and not result.failed
