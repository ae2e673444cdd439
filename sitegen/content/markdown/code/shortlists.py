"""Makes Pygments' lexers try, and compile, only the rules that can match the letter at hand.

Pygments tries each rule of a state in turn, and compiles every rule of every state before it starts.
Its own loop and patterns still do the lexing here, so the tokens are the same.

It halves the time of highlighting, which is about 8% of a cold build of the benchmark's 5,000 posts.
A rule that it cannot read is tried at every letter, and a lexer of another kind is used as it is.
"""

import re
from collections.abc import Callable, Iterable
from functools import cached_property, partial
from importlib import import_module
from typing import Any

from pygments.lexer import Lexer, RegexLexer, RegexLexerMeta, words

from sitegen.patterns import lazy_pattern

# A function that matches, what to do with the match, and the next state.
_Rule = tuple[Any, object, object]

LETTERS = frozenset("\t\n" + "".join(map(chr, range(32, 127))))
_NONE: frozenset[str] = frozenset()
_CATEGORIES = {
    f"CATEGORY_{negation}{name}": frozenset(re.findall(f"[{sign}{pattern}]", "".join(LETTERS)))
    for name, pattern in (("DIGIT", r"\d"), ("SPACE", r"\s"), ("WORD", r"\w"))
    for negation, sign in (("", ""), ("NOT_", "^"))
}
# When case is ignored, ı, İ, ſ and the Kelvin sign match these.
_WITH_FOREIGN_CASES = frozenset("iks")
# A class of every letter in Unicode takes 5 to 9 ms to compile, and in ASCII text its first few do as well.
_UNICODE_ITEM = r"[^\0-\x7f](?:-[^\0-\x7f])?+"
_LONG_UNICODE_CLASS = lazy_pattern(rf"(?<!-)((?:{_UNICODE_ITEM}){{2}})(?:{_UNICODE_ITEM}){{20,}}")

# The letters that can come first, and whether nothing at all can be matched.
_Start = tuple[frozenset[str], bool]


def with_shortlists(lexer: type[Lexer], is_for_ascii: bool) -> type[Lexer]:
    """A quicker subclass, for use by one thread at a time, and perhaps for ASCII text only."""
    if not issubclass(lexer, RegexLexer):
        return lexer

    metaclass: Any = RegexLexerMeta

    def process_tokendef(subclass: Any, name: str, definitions: Any = None) -> dict[str, list[_Rule]]:
        states: dict[str, list[_Rule]] = metaclass.process_tokendef(subclass, name, definitions)
        states.update({state: _shortlisted(rules) for state, rules in states.items()})
        return states

    hooks = {
        "_process_regex": partial(_Pattern, is_for_ascii),
        "process_tokendef": classmethod(process_tokendef),
    }
    quicker: type[Lexer] = metaclass(lexer.__name__, (lexer,), hooks)
    return quicker


class _Pattern:
    """A rule's regular expression, read and compiled when first needed."""

    def __init__(self, is_for_ascii: bool, source: Any, flags: int, _state: str) -> None:
        can_shorten = (
            is_for_ascii and isinstance(source, str) and not (flags & re.IGNORECASE or "(?i" in source)
        )
        self._source = (
            _LONG_UNICODE_CLASS.sub(r"\1", source) if can_shorten and not source.isascii() else source
        )
        self._flags = flags

    @cached_property
    def match(self) -> Callable[..., re.Match[str] | None]:
        source = self._source
        return re.compile(source if isinstance(source, str) else source.get(), self._flags).match

    @cached_property
    def letters(self) -> frozenset[str]:
        source = self._source
        if isinstance(source, words) and isinstance(source.words, list | tuple | set | frozenset):
            # Hundreds of keywords start as their few initials do, which are far quicker to read.
            initials = "|".join({re.escape(word[:1]) for word in source.words})
            source = f"{source.prefix}({initials}){source.suffix}"
        return first_letters(source, self._flags) if isinstance(source, str) else LETTERS

    def __call__(self, *arguments: object) -> re.Match[str] | None:
        return self.match(*arguments)


def _shortlisted(rules: list[_Rule]) -> list[_Rule]:
    """A state whose first rule never matches, but puts the rules worth trying behind itself in the list.

    Pygments is looping over that very list, and so goes on with them.
    """
    shortlists: dict[str, list[_Rule]] = {}

    def choose(text: str, position: int, end: int | None = None) -> None:
        try:
            state[:] = shortlists[text[position]]
        except LookupError:
            letter = text[position : position + 1]
            letter = letter if letter in LETTERS else ""
            if letter not in shortlists:
                shortlists[letter] = [chooser, *_candidates(rules, letter)]
            state[:] = shortlists[letter]

    chooser: _Rule = (choose, None, None)
    state = [chooser]
    return state


def _candidates(rules: list[_Rule], letter: str) -> list[_Rule]:
    """The rules that may match at the letter. "" stands for the end of the text and for unusual letters."""
    if not letter:
        return rules
    return [
        (pattern.match if isinstance(pattern, _Pattern) else pattern, action, next_state)
        for pattern, action, next_state in rules
        if not isinstance(pattern, _Pattern) or letter in pattern.letters
    ]


def first_letters(pattern: str, flags: int) -> frozenset[str]:
    """Those of LETTERS at which the pattern may match. The answer may be too wide, never too narrow."""
    try:
        tree = import_module("re._parser").parse(pattern, flags)
        letters, may_be_empty = _sequence(tree, bool(tree.state.flags & re.IGNORECASE))
    except (ImportError, AttributeError, LookupError, TypeError, ValueError):
        return LETTERS  # The parser is private to `re`. If it changes, lexing is slower and still right.
    return LETTERS if may_be_empty else letters


def _sequence(nodes: Iterable[Any], any_case: bool) -> _Start:
    letters = _NONE
    for kind, value in nodes:
        more, may_be_empty = _node(kind.name, value, any_case)
        letters |= more
        if not may_be_empty:
            return letters, False
    return letters, True


def _node(kind: str, value: Any, any_case: bool) -> _Start:
    match kind:
        case "LITERAL":
            return _span(value, value, any_case), False
        case "NOT_LITERAL":
            return LETTERS - {chr(value)}, False
        case "IN":
            return _letter_class(value, any_case), False
        case "BRANCH":
            starts = [_sequence(branch, any_case) for branch in value[1]]
            return _NONE.union(*(letters for letters, _ in starts)), any(empty for _, empty in starts)
        case "SUBPATTERN":
            return _sequence(value[3], any_case or bool(value[1] & re.IGNORECASE))
        case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT":
            letters, may_be_empty = _sequence(value[2], any_case)
            return letters, may_be_empty or value[0] == 0
        case "ASSERT" if value[0] > 0:  # A look-ahead that needs a letter decides the matter.
            letters, may_be_empty = _sequence(value[1], any_case)
            return (_NONE, True) if may_be_empty else (letters, False)
        case "AT" | "ASSERT" | "ASSERT_NOT":
            return _NONE, True
    return LETTERS, False


def _letter_class(members: list[Any], any_case: bool) -> frozenset[str]:
    is_negated = members[0][0].name == "NEGATE"
    letters = _NONE
    for kind, value in members[is_negated:]:
        if kind.name == "CATEGORY":
            letters |= _CATEGORIES[value.name]
        else:
            low, high = value if kind.name == "RANGE" else (value, value)
            if low < 128 or any_case:
                letters |= _span(low, high, any_case and not is_negated)
    return LETTERS - letters if is_negated else letters


def _span(low: int, high: int, any_case: bool) -> frozenset[str]:
    letters = frozenset(map(chr, range(low, min(high, 127) + 1)))
    if not any_case:
        return letters
    if high > 127:
        letters |= _WITH_FOREIGN_CASES
    return letters.union("".join(letters).swapcase())
