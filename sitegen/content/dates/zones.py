"""Time zones by name, offset or abbreviation. The machine's own zone is never one of them."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import lru_cache

from sitegen.diagnostics import nearest_hint

_OFFSET = r"(?:UTC|GMT)? ?([-+−])([0-9]{1,2})(?::?([0-5][0-9]))?"
_UNIVERSAL = frozenset({"Z", "UT", "UTC", "GMT"})
_MACHINE_ZONES = frozenset({"localtime", "posixrules", "factory"})
# Hours from UTC. Those that several regions use (CST, IST, BST, AST) are left out on purpose.
_ABBREVIATIONS = {
    "HST": -10, "AKST": -9, "AKDT": -8, "PST": -8, "PDT": -7, "MST": -7, "MDT": -6, "CDT": -5, "EST": -5,
    "EDT": -4, "ADT": -3, "BRT": -3, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "WAT": 1,
    "EET": 2, "EEST": 3, "SAST": 2, "EAT": 3, "MSK": 3, "PKT": 5, "WIB": 7, "HKT": 8, "SGT": 8, "AWST": 8,
    "JST": 9, "KST": 9, "ACST": 9.5, "ACDT": 10.5, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
}  # fmt: skip


@lru_cache(maxsize=64)
def find_zone(name: str) -> tzinfo:
    """The zone of an IANA name in any letter case, or of an offset such as +05:30."""
    if name.upper() in _UNIVERSAL:
        return UTC
    if offset := re.fullmatch(_OFFSET, name, re.IGNORECASE):
        span = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        if span > timedelta(hours=18):
            raise ValueError(f"no time zone is {name} from UTC")
        return timezone(span if offset[1] == "+" else -span)
    return _named_zone(name.replace(" ", "_"))


def _named_zone(name: str) -> tzinfo:
    from zoneinfo import ZoneInfo

    if re.fullmatch(r"[A-Z][\w+-]{0,30}(/[A-Z][\w+-]{0,30}){1,2}", name, re.ASCII):
        try:
            return ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            pass
    known = _zone_names()
    if name.lower() in known:
        return ZoneInfo(known[name.lower()])
    in_city = [full for lower, full in known.items() if lower.endswith("/" + name.lower())]
    hint = f"did you mean '{in_city[0]}'?" if in_city else nearest_hint(name[:60], known.values())
    raise ValueError(f"unknown time zone '{name[:60]}'" + (f"; {hint}" if hint else ""))


@lru_cache(maxsize=1)
def _zone_names() -> dict[str, str]:
    from zoneinfo import available_timezones

    names = sorted(available_timezones())
    return {name.lower(): name for name in names if name.lower() not in _MACHINE_ZONES}


def zone_in_date(written: str, moment: datetime, site_zone: tzinfo) -> tzinfo:
    """The zone that the end of a date names: `+0530`, `EST`, `Europe/Oslo`, `GMT+0100 (CET)`."""
    if offset := re.fullmatch(rf"({_OFFSET})(?: ?[A-Z]+| ?\([^()]*\)| ?\[[^][]*\])?", written, re.IGNORECASE):
        return find_zone(offset[1])
    name = written.strip("()[]")
    if "/" in name or name.upper() in _UNIVERSAL:
        return find_zone(name)
    for month in (moment.month, 1, 7):
        sample = moment.replace(month=month, day=min(moment.day, 28), tzinfo=site_zone)
        if sample.tzname() == name.upper():
            return timezone(sample.utcoffset() or timedelta())
    if name.upper() in _ABBREVIATIONS:
        return timezone(timedelta(hours=_ABBREVIATIONS[name.upper()]))
    if name.isalpha():
        raise ValueError(f"'{written}' does not name one time zone; write its offset, such as +05:30")
    raise ValueError(f"only an offset such as +05:30 or a time zone can follow the time, not '{written}'")
