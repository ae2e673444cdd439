"""What #setting changes, for the rest of one render."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, timedelta, timezone, tzinfo

from engine.errors import TemplateError
from engine.properties import FREEMARKER_SETTINGS, Properties
from engine.runtime.java.locales import babel_locale, is_built_in
from engine.runtime.markup import plain
from engine.runtime.render import Render
from engine.runtime.units import Catalog

_OFFSET = re.compile(r"(?:GMT|UTC)([+-])([01]?[0-9]|2[0-3])(?::?([0-5][0-9]))?")
# The commonest of Java's old three-letter names.
_SHORT_ZONES = {
    "PST": "America/Los_Angeles",
    "CST": "America/Chicago",
    "ECT": "Europe/Paris",
    "IST": "Asia/Kolkata",
    "CTT": "Asia/Shanghai",
    "JST": "Asia/Tokyo",
    "AET": "Australia/Sydney",
}


@dataclass(slots=True)
class Settings:
    """The formats, locale and zone of a render.

    A date that has a zone of its own is shown in that zone, until a template sets `time_zone`.
    """

    locale: str
    default_zone: tzinfo
    time_zone: tzinfo | None = None
    number_format: str = "number"
    boolean_format: tuple[str, str] | None = None
    date_format: str = ""
    time_format: str = ""
    datetime_format: str = ""
    url_escaping_charset: str | None = None
    output_encoding: str | None = None

    @property
    def zone(self) -> tzinfo:
        return self.time_zone or self.default_zone


def settings_of(render: Render) -> Settings:
    found: Settings | None = render.state.get(Settings)
    if found is None:
        locale = render.hosting.locale.replace("-", "_")
        found = Settings("en_US" if is_built_in(locale) else locale, render.hosting.timezone)
        for name, value in render.catalog.state.get(Settings, ()):
            setattr(found, name, value)
        render.state[Settings] = found
    return found


def zone_named(name: str) -> tzinfo:
    if name in ("UTC", "GMT"):
        return UTC if name == "UTC" else timezone(timedelta(), name)
    if offset := _OFFSET.fullmatch(name):
        shift = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        spelt = f"GMT{offset[1]}{offset[2]:0>2}:{offset[3] or '00'}"
        return timezone(-shift if offset[1] == "-" else shift, spelt)
    from zoneinfo import ZoneInfo

    # "localtime" and its like would make the output depend on the machine.
    if re.fullmatch(r"[A-Z][\w+-]{0,30}(/[\w+-]{1,30}){0,2}", name):
        try:
            return ZoneInfo(_SHORT_ZONES.get(name, name))
        except (KeyError, ValueError, OSError):
            pass
    raise TemplateError(f"there is no time zone {name[:60]!r}", 'write it as "Europe/Oslo" or "GMT+02:00"')


def _locale(name: str) -> str:
    if not is_built_in(name):
        babel_locale(name)
    return name.replace("-", "_")


def _boolean_format(text: str) -> tuple[str, str] | None:
    if text == "true,false":  # FreeMarker's default, under which a boolean cannot be printed.
        return None
    true, comma, false = ("true,false" if text == "c" else text).partition(",")
    if not comma:
        raise TemplateError('boolean_format must be "c", or two words such as "yes,no"')
    return true, false


# Each with what reads its value, or None if it has no effect here.
SETTINGS: dict[str, Callable[[str], object] | None] = {
    "locale": _locale,
    "time_zone": zone_named,
    "boolean_format": _boolean_format,
    **dict.fromkeys(("number_format", "date_format", "time_format", "datetime_format"), str),
    **dict.fromkeys(("url_escaping_charset", "output_encoding"), str),
    **dict.fromkeys(("classic_compatible", "sql_date_and_time_time_zone")),
}


def configure(catalog: Catalog) -> None:
    """Reads the settings that an engine's properties give, with which each of its renders starts."""
    values = []
    for name in FREEMARKER_SETTINGS:
        text, read = catalog.properties[f"freemarker.{name}"], SETTINGS[name]
        if text is not None and read:
            try:
                values.append((name, read(text)))
            except (TemplateError, ValueError) as error:
                message, hint = str(error).partition("\n")[0], getattr(error, "hint", None)
                raise TemplateError(f"the property freemarker.{name} is wrong: {message}", hint) from None
    catalog.state[Settings] = values


def compatibility_level(properties: Properties) -> int:
    """The last number of the version, 2.3.x, whose behaviour FreeMarker's templates get."""
    return int(properties["freemarker.incompatible_improvements"])


def change_setting(render: Render, name: str, value: object) -> None:
    if not isinstance(value, str | int):
        raise TemplateError(f"the setting {name} must be a string")
    render.spend(20)
    text = plain(value) if isinstance(value, str) else str(value).lower()
    if name == "classic_compatible" and text != "false":
        raise TemplateError(
            "the setting classic_compatible is not supported", "give missing values a default with !"
        )
    if read := SETTINGS[name]:
        setattr(settings_of(render), name, read(text))
