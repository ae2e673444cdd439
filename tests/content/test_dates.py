from datetime import UTC

import pytest

from sitegen.content.dates import parse_date
from sitegen.content.dates.zones import find_zone


@pytest.mark.parametrize(
    ("written", "moment"),
    [
        ("2024/3/5", "2024-03-05T00:00:00-05:00"),
        ("20240305", "2024-03-05T00:00:00-05:00"),
        ("2024-07", "2024-07-01T00:00:00-04:00"),
        ("25.12.2024", "2024-12-25T00:00:00-05:00"),
        ("12/25/2024", "2024-12-25T00:00:00-05:00"),
        ("2024年3月5日", "2024-03-05T00:00:00-05:00"),
        ("２０２４–03–05", "2024-03-05T00:00:00-05:00"),
        ("Sept. 3rd, 2024 12:05 a.m.", "2024-09-03T00:05:00-04:00"),
        ("Tue, 05 Mar 2024 10:00:00 GMT", "2024-03-05T10:00:00+00:00"),
        ("Tue Mar 5 10:00:00 PST 2024", "2024-03-05T10:00:00-08:00"),
        ("2024-03-05T10:00:00.123456789+01", "2024-03-05T10:00:00.123456+01:00"),
        ("2024-03-05 10:00:00 +0000 UTC", "2024-03-05T10:00:00+00:00"),
        ("2024-03-05 10:00 Asia/Kolkata", "2024-03-05T10:00:00+05:30"),
        ("2024-03-05 24:00", "2024-03-06T00:00:00-05:00"),
        ("2024-03-10 02:30", "2024-03-10T03:30:00-04:00"),
    ],
)
def test_a_date_is_read_as_people_write_it(written, moment):
    assert parse_date(written, find_zone("America/New_York")).isoformat() == moment


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("03.04.2024", "write 2024-04-03 for 3 April, or 2024-03-04 for 4 March"),
        ("3/4/24", "the year needs four digits"),
        ("2023-02-29", "February 2023, which has 28 days"),
        ("2024-25-12", "no month 25"),
        ("2024-03-05 25:00", "no time 25:00"),
        ("2024-03-05 10:00 IST", "does not name one time zone"),
        ("2023-01-29 18:30:22 2023 -0800", "not '2023 -0800'"),
        ("5 Marhc 2024", "'marhc' is not the name of a month"),
        ("2024", "no month or day"),
        ("0001-01-01T00:00:00Z", "out of range"),
    ],
)
def test_an_unreadable_date_names_the_cause(written, cause):
    with pytest.raises(ValueError, match=cause):
        parse_date(written, UTC)


def test_months_may_be_in_the_sites_language():
    assert parse_date("Dienstag, 5. März 2024", UTC, "de").isoformat() == "2024-03-05T00:00:00+00:00"


@pytest.mark.parametrize(("name", "cause"), [("Berlin", "'Europe/Berlin'"), ("localtime", "unknown")])
def test_a_zone_is_named_in_full_and_is_never_the_machines(name, cause):
    with pytest.raises(ValueError, match=cause):
        find_zone(name)
