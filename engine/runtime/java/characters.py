"""The static methods of Character. A character is a string of one."""

from collections.abc import Callable

from engine.runtime.java.signatures import Methods

_NO_BREAK = "\x85\xa0\u2007\u202f"  # White space to Python, but not to Java.


def _digit(letter: str, radix: int = 36) -> int:
    try:
        return int(letter[:1], radix) if radix else -1
    except ValueError:
        return -1


def _one_for_one(change: Callable[[str], str]) -> Callable[[str], str]:
    """Wraps a change of case so that it gives one character. ß has no capital that is one character."""
    return lambda letter: changed if len(changed := change(letter[:1])) == 1 else letter[:1]


CHARACTER_STATICS: Methods = {
    "isDigit(String)": str.isdecimal,
    "isLetter(String)": str.isalpha,
    "isLetterOrDigit(String)": lambda letter: letter.isalpha() or letter.isdecimal(),
    "isWhitespace(String)": lambda letter: letter.isspace() and letter not in _NO_BREAK,
    "isUpperCase(String)": str.isupper,
    "isLowerCase(String)": str.islower,
    "toUpperCase(String)": _one_for_one(str.upper),
    "toLowerCase(String)": _one_for_one(str.lower),
    "getNumericValue(String)": _digit,
    "digit(String, int)": _digit,
}
