"""Times as feeds and sitemaps write them."""

from datetime import UTC, datetime, timedelta

_MINUTE, _WIDEST_OFFSET = timedelta(minutes=1), timedelta(hours=14)


def iso_stamp(moment: datetime) -> str:
    """A time as RFC 3339 writes it, which is also valid for XML Schema."""
    return _with_plain_offset(moment).isoformat("T", "seconds")


def mail_stamp(moment: datetime) -> str:
    """A time as RFC 822 writes it, with the year in four digits."""
    from email.utils import format_datetime

    return format_datetime(_with_plain_offset(moment))


def _with_plain_offset(moment: datetime) -> datetime:
    """The time, in UTC if its offset has seconds or is too wide, as a town's could before time zones."""
    offset = moment.utcoffset()
    return moment.astimezone(UTC) if offset and (offset % _MINUTE or abs(offset) > _WIDEST_OFFSET) else moment
