import pytest

from engine.runtime.java import regex
from engine.runtime.java.failures import JavaError


@pytest.mark.parametrize(
    ("text", "pattern", "replacement", "expected"),
    [
        ("ab", "(a)(x)?", "[$1$2$10]", "[aa0]b"),
        ("ab", "(?<first>a)", "${first}\\$", "a$b"),
        ("abc", "b*", "-", "-a--c-"),
        ("é1_", "\\w", "-", "é--"),
        ("é1_", "(?U)\\w", "-", "---"),
        ("é1,", "\\p{L}|\\p{Punct}", "-", "-1-"),
        ("abc", "[a-z&&[^b]]", "-", "-b-"),
        ("a|~-", "[||~~-]", "", "a"),
        ("a.b", "\\Q.\\E", "-", "a-b"),
        ("a\r\n", "$", "!", "a!\r\n!"),
        ("a\r\nb\n", "(?m)^", ">", ">a\r\n>b\n"),
        ("a\rb", ".", "-", "-\r-"),
        ("aA", "(?i:a)(?-i)A", "-", "-"),
        ("ab", "(?x) a # first\n b", "-", "-"),
        ("aa😀", "(a)\\1\\uD83D\\uDE00", "-", "-"),
        ("a", "x", "$", "a"),
        ("Ada", "{2,}", "-", "-A-d-a-"),
        ("aaa", "a{2}{3}", "-", "-a"),
        ("ab", "(a)\\2|b", "-", "a-"),
        ("aa0", "(a)\\10", "-", "-"),
        ("a&b", "[&&a]", "-", "-&b"),
        ("a1", "\\N{DIGIT ONE}", "-", "a-"),
        ("e\u0301a", "\\b{g}", "-", "-e\u0301-a-"),
        ("b-", "(?x)[a - c]{1, 2}", "!", "!-"),
        ("a\xa0 ", "\\p{javaWhitespace}", "-", "a\xa0-"),
        ("a\r\n", "(?d)$", "!", "a\r!\n!"),
    ],
)
def test_replacing_follows_java(text, pattern, replacement, expected):
    assert regex.replace_all(text, pattern, replacement) == expected


@pytest.mark.parametrize(
    ("text", "pattern", "limit", "parts"),
    [
        (",a,,b,,", ",", 0, ["", "a", "", "b"]),
        ("a,b,,", ",", -1, ["a", "b", "", ""]),
        ("a b c", "\\s", 2, ["a", "b c"]),
        ("abc", "", 0, ["a", "b", "c"]),
        ("a1b", "(\\d)", 0, ["a", "b"]),
        ("a.b", ".", 0, []),
        ("", ",", 0, [""]),
    ],
)
def test_splitting_follows_java(text, pattern, limit, parts):
    assert regex.split(text, pattern, limit) == parts


@pytest.mark.parametrize("pattern", ["(", ")", "[a", "{", "*a", "\\y", "(?R)", "\\p{Nope}", "(" * 5000])
def test_a_bad_pattern_is_an_error(pattern):
    with pytest.raises(JavaError, match="not a valid regular expression"):
        regex.matches("a", pattern)


@pytest.mark.parametrize("replacement", ["$", "$2", "${name}", "\\"])
def test_a_bad_replacement_is_an_error(replacement):
    with pytest.raises(JavaError, match="replacement"):
        regex.replace_first("a", "(a)", replacement)


def test_nested_repeats_cannot_exhaust_memory():
    with pytest.raises(JavaError, match="limit"):
        regex.matches("a", "((a{1000}){1000}){1000}")


@pytest.mark.parametrize("use", [regex.matches, regex.split])
def test_a_runaway_match_is_stopped(monkeypatch, use):
    monkeypatch.setattr(regex, "MAX_SECONDS", 0.02)
    with pytest.raises(JavaError, match="ran past the limit"):
        use("a" * 200 + "!", "(a|aa)+$")


@pytest.mark.parametrize(("use", "expected"), [(regex.matches, False), (regex.split, ["a" * 22 + "!"])])
def test_a_search_that_is_interrupted_before_its_time_is_up_goes_on(monkeypatch, use, expected):
    monkeypatch.setattr(regex, "MAX_SECONDS", 0.0001)
    monkeypatch.setattr(regex, "thread_time", lambda: 0.0)
    assert use("a" * 22 + "!", r"(a|aa)+\1$") == expected


@pytest.mark.parametrize(("flags", "expected"), [("i", "-ÉA"), ("iu", "--")])
def test_the_case_of_other_letters_than_ascii_is_ignored_only_with_the_flag_u(flags, expected):
    assert regex.replace_all("éAÉA", f"(?{flags})éa", "-") == expected
