"""Turns a reader's tree into values. What has no quotes gets a type only if nothing is lost."""

from datetime import date, time, tzinfo

from sitegen.content.dates import parse_date
from sitegen.content.formats.parsing import WRITTEN_DATE, Bare, ParseInput, Tree
from sitegen.content.values import Value
from sitegen.patterns import lazy_pattern

_WORDS: dict[str, Value] = {
    **dict.fromkeys(("", "~", "null", "Null", "NULL")),
    **dict.fromkeys(("true", "True", "TRUE"), True),
    **dict.fromkeys(("false", "False", "FALSE"), False),
}
_TYPED = lazy_pattern(
    r"(?P<whole>0|-?[1-9][0-9]{0,99})"
    r"|(?P<decimal>-?(?:0|[1-9][0-9]{0,99})\.[0-9]{1,99})"
    rf"|(?P<date>{WRITTEN_DATE})"
)
_MOST_WARNINGS = 10


def _decimal(text: str) -> Value:
    """A number that templates print as it was typed: 1.10 and 0.0005 would change as floats."""
    number = float(text)
    if repr(number) == text and (1e-3 <= abs(number) < 1e7 or not number):
        return number
    from decimal import Decimal

    return Decimal(text) if str(Decimal(text)) == text else text


class Resolver:
    """Copies trees into values, so that nothing an alias named stays shared."""

    def __init__(self, source: ParseInput, zone: tzinfo) -> None:
        self.source = source
        self.zone = zone
        self._not_dates: set[str] = set()

    def resolve(self, tree: Tree, depth: int = 1) -> Value:
        """The value of a tree that stands `depth` levels down in its file."""
        kind = type(tree)
        if kind is Bare:
            return self._bare(str(tree))
        if kind is dict or kind is list:
            if depth > self.source.limits.nesting:
                raise self.source.too_deep()
            if kind is list:
                return [self.resolve(item, depth + 1) for item in tree]
            return {key: self.resolve(item, depth + 1) for key, item in tree.items()}
        if isinstance(tree, date):
            return self._date(tree.isoformat())
        value: Value = tree.isoformat() if kind is time else tree
        return value

    def _bare(self, text: str) -> Value:
        if text in _WORDS:
            return _WORDS[text]
        typed = _TYPED.fullmatch(text)
        if not typed:
            return text
        if typed.lastgroup == "whole":
            return int(text)
        if typed.lastgroup == "date":
            return self._date(text)
        return _decimal(text)

    def _date(self, text: str) -> Value:
        try:
            return parse_date(text, self.zone)
        except ValueError as error:
            if text not in self._not_dates and len(self._not_dates) < _MOST_WARNINGS:
                self._not_dates.add(text)
                hint = f'it was read as text; correct it, or write "{text}" in quotes if it is not a date'
                self.source.warning("unreadable-date", self.source.find(text), str(error), hint)
            return text
