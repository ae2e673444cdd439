import contextlib
import signal
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sitegen.content.markdown import MarkdownError, first_heading, limits, locate, parser
from tests.content.markdown.rendering import both_flavors, render

PIECES = ["# ", "\n", "\n\n", "> ", "- ", "    ", "```", "`", "[^a]", ": ", "<a ", "<h2>", "</p>", '"', ">"]
PIECES += ["<!--more-->", "<div>", "[x](/", ")", "{#a}", "https://a.b/_c_", "é", "&#", "[!NOTE]", "\x00"]


@both_flavors
@settings(derandomize=True, deadline=None, max_examples=100)
@given(pieces=st.lists(st.sampled_from(PIECES), max_size=20))
def test_any_text_gives_a_body(flavor, pieces):
    text = "".join(pieces)
    assert len(render(text, flavor).description) <= 160
    assert "\n" not in first_heading(text)
    assert locate(text, "/") >= (1, 1)


@pytest.mark.parametrize("unit", ["> ", "- ", "[", "<div>", "<a '", "<!--", "*a ", "<h1>", "a@", "[^a]: "])
def test_gfm_takes_deep_and_unclosed_input(unit):
    assert "end" in render(unit * 10_000 + "end\n\nend[^a]").html


@pytest.mark.parametrize("unit", ["> ", "- ", "<div markdown=1>\n"])
def test_deep_input_is_never_a_recursion_error_in_python_markdown(unit):
    with contextlib.suppress(MarkdownError):
        assert (
            "end"
            in render(unit * 600 + "end" + "\n</div>" * 600, "python-markdown", extensions=("extra",)).html
        )


@pytest.mark.skipif(not hasattr(signal, "SIGVTALRM"), reason="the limit needs a CPU timer")
def test_a_runaway_conversion_is_stopped(monkeypatch):
    monkeypatch.setattr(limits, "_SECONDS", 0.05)
    monkeypatch.setattr(limits, "_SECONDS_PER_CHARACTER", 0)
    with pytest.raises(MarkdownError, match="more than the limit"):
        render("[a](" * 50_000, "python-markdown")


@pytest.mark.skipif(not hasattr(signal, "SIGVTALRM"), reason="the limit needs a CPU timer")
def test_a_conversion_that_swallows_the_interruption_gets_another(monkeypatch):
    def stubborn():
        with suppress(BaseException):
            sum(number for number in range(10**9))
        sum(number for number in range(10**9))

    monkeypatch.setattr(limits, "_SECONDS", 0.05)
    with pytest.raises(MarkdownError, match="more than the limit"):
        limits.within_time_limit(stubborn, "")


def test_a_table_cannot_grow_without_bound(monkeypatch):
    monkeypatch.setattr(parser, "_OUTPUT_FLOOR", 1_000_000)
    with pytest.raises(MarkdownError, match="limit of 1 MB"):
        render(("|a" * 500 + "\n" + "|-" * 500 + "\n" + "b\n" * 500 + "\n") * 10)
