"""Translates Go's layouts of dates into Java's patterns."""

import re

_DATE_PARTS = {
    "January": "MMMM", "Monday": "EEEE", "Z07:00": "XXX", "-07:00": "xxx", "-0700": "xx", "2006": "yyyy",
    "Jan": "MMM", "Mon": "EEE", "MST": "z", "01": "MM", "02": "dd", "03": "hh", "04": "mm", "05": "ss",
    "06": "yy", "15": "HH", "PM": "a", "pm": "a", "_2": "d", "1": "M", "2": "d", "3": "h",
}  # fmt: skip
_DATE_PART = re.compile("|".join(map(re.escape, _DATE_PARTS)) + "|[A-Za-z]")


def date_pattern(layout: str) -> str:
    """Java's pattern for Go's layout of a date: `Jan 2, 2006` gives `MMM d, yyyy`."""
    if layout.startswith(":date_"):
        return layout.removeprefix(":date_")
    quoted = _DATE_PART.sub(lambda found: _DATE_PARTS.get(found[0], f"'{found[0]}'"), layout)
    return quoted.replace("''", "")
