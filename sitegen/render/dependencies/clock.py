"""The time of the build, as a value that notes how much of it a template looked at.

A footer that shows the year is then rendered again once a year, and not by every build.
"""

from collections.abc import Callable
from datetime import datetime
from typing import Any

# Any attribute that is not here may show the very second.
_NEEDS = {
    **dict.fromkeys(("__class__", "_note", "tzinfo"), ""),
    "year": "year",
    **dict.fromkeys(("month", "day", "date", "weekday", "isoweekday", "isocalendar", "toordinal"), "day"),
}
_OPERATORS = (
    "eq",
    "ne",
    "lt",
    "le",
    "gt",
    "ge",
    "hash",
    "add",
    "radd",
    "sub",
    "rsub",
    "str",
    "repr",
    "format",
)


class WatchedTime(datetime):
    """A time that reports how precisely it is read.

    Arithmetic counts as reading the second, so its result has nothing more to report.
    """

    _note: Callable[[str], object] | None = None

    @classmethod
    def of(cls, moment: datetime, note: Callable[[str], object]) -> "WatchedTime":
        watched = cls.combine(moment.date(), moment.timetz())
        watched._note = note
        return watched

    def __getattribute__(self, name: str) -> Any:
        if (precision := _NEEDS.get(name, "second")) and self._note:
            self._note(precision)
        return super().__getattribute__(name)


def _watched(operator: str) -> Callable[..., Any]:
    # Python finds an operator on the class, so __getattribute__ would not see it.
    return lambda moment, *operands: getattr(datetime, operator)(moment.replace(), *operands)


for _name in _OPERATORS:
    setattr(WatchedTime, f"__{_name}__", _watched(f"__{_name}__"))
