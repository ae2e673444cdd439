"""What Python registers, and the cache tags, which outlive a render."""

import pytest

from engine import DictLoader, Engine, Markup
from engine.languages.jetx.runtime import tags
from tests.engine.jetx.rendering import error_of, render


def test_a_method_gets_its_receiver_first_even_if_that_is_null():
    methods = {"shout": lambda text, count=1: f"{text}{'!' * count}"}
    assert render("${'a'.shout()} ${'a'.shout(2)} ${x.shout()}", methods=methods) == "a! a!! None!"


def test_a_method_replaces_a_default_one_but_not_a_value_s_own():
    methods = dict.fromkeys(("asJSON", "length"), lambda _: "mine")
    assert render("${'a'.asJSON()} ${'a'.length()}", methods=methods) == "mine 1"


def test_a_macro_comes_before_a_function_and_that_before_a_default_one():
    functions = {"uuid": lambda: "function", "f": lambda: "function"}
    assert render("#macro f()macro#end${f()} ${uuid()}", functions=functions) == "macro function"


def test_a_tag_renders_its_body_as_often_as_it_calls_it():
    repeating = {"times": lambda body, count: "".join(body() for _ in range(count))}
    assert render("#set(i = 0)#tag times(3)${++i}#end#tag times(0)${1 / 0}#end", tags=repeating) == "123"


def test_with_escaping_a_result_is_data_unless_it_is_markup():
    options = {
        "functions": {"data": lambda: "<", "markup": lambda: Markup("<")},
        "tags": {"bold": lambda body: Markup(f"<b>{body()}</b>"), "same": lambda body: body()},
    }
    template = "${data()}${markup()}#tag bold()<${x}#end#tag same()<${x}#end"
    assert render(template, {"x": "&"}, autoescape=True, **options) == "&lt;<<b><&amp;</b><&amp;"


def test_a_python_exception_is_reported_at_the_call():
    error = error_of("\n${f('k')}", functions={"f": {}.__getitem__})
    assert (error.line, error.message) == (2, "KeyError: 'k'")


def test_a_call_with_the_wrong_number_of_arguments_is_an_error():
    assert error_of("${f(1)}", functions={"f": lambda: 1}).message == "f() does not take 1 argument"


def test_a_function_cannot_hand_over_a_class_or_a_module():
    assert render("[${f(0)}${f(1)}]", functions={"f": [type, pytest].__getitem__}) == "[]"


def cached(tag, seconds):
    text = f"#for(i : [1, 2])#tag {tag}('key', {seconds})${{x}}${{i}}#end#end"
    return Engine(DictLoader({})).from_string(text, "main.jetx")


@pytest.mark.parametrize(("seconds", "outputs"), [(60, ["a1a1", "a1a1", "c1c1"]), (0, ["a1a1"] * 3)])
def test_application_cache_lasts_for_the_engine_until_its_timeout(monkeypatch, seconds, outputs):
    template = cached("application_cache", seconds)
    for time, x, expected in zip((0, 59, 61), "abc", outputs, strict=True):
        monkeypatch.setattr(tags, "monotonic", lambda time=time: time)
        assert template.render({"x": x}) == expected
    assert cached("application_cache", seconds).render({"x": "new"}) == "new1new1"


def test_session_cache_lasts_for_one_render():
    template = cached("session_cache", 60)
    assert [template.render({"x": x}) for x in "ab"] == ["a1a1", "b1b1"]


def test_a_full_cache_lets_go_of_its_oldest_entry(monkeypatch):
    monkeypatch.setattr(tags, "_CACHE_ENTRIES", 2)
    template = "#for(k : [1, 2, 3, 2, 1])#tag application_cache('' + k, 0)${for.index}#end#end"
    assert render(template) == "12325"
