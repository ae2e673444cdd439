"""Language codes in their usual spellings, and what a code says about how its language is written."""

import re
from functools import lru_cache
from typing import NamedTuple

from sitegen.patterns import lazy_pattern

# As on the web (pt-BR), or as a POSIX locale (pt_BR.UTF-8, sr_RS@latin).
_CODE = lazy_pattern(
    r"(?i)([a-z]{2,3})((?:[-_][a-z0-9]{1,8}){0,4})(?:\.(?:utf|iso|euc|cp|koi|gb|big|sjis)[-\w]*)?(?:@([a-z]+))?",
    re.ASCII,
)
_SCRIPT_MODIFIERS = {
    "latin": "Latn", "latn": "Latn", "cyrillic": "Cyrl", "cyrl": "Cyrl",
    "arabic": "Arab", "devanagari": "Deva",
}  # fmt: skip
_RIGHT_TO_LEFT_SCRIPTS = (
    "adlm", "arab", "aran", "armi", "avst", "hebr", "mand", "mend", "nkoo",
    "phnx", "rohg", "samr", "syrc", "syre", "syrj", "syrn", "thaa", "yezi",
)  # fmt: skip


class Subtags(NamedTuple):
    """The parts of a code, in small letters."""

    language: str
    script: str
    region: str


@lru_cache(maxsize=1024)
def language_tag(written: str) -> str:
    """A code as HTML takes it, or "" if the text is none: `PT_BR.UTF-8` gives `pt-BR`."""
    found = _CODE.fullmatch(written)
    if not found:
        return ""
    script = _SCRIPT_MODIFIERS.get((found[3] or "").lower())
    variant = "-valencia" if found[3] == "valencia" else ""
    return found[1].lower() + (f"-{script}" if script else "") + found[2].replace("_", "-") + variant


def is_same_language(written: str, code: str) -> bool:
    """Whether a code in any spelling is this one."""
    return language_tag(written).lower() == code.lower()


def languages_of_path(path: str, languages: tuple[str, ...]) -> tuple[str, ...]:
    """The site's languages, after any that a file's name or its folder gives."""
    *folders, name = path.split("/")
    parts = name.split(".")[0 if folders[-1:] == ["i18n"] else 1 : -1]
    own = [code for code in map(language_tag, parts) if code]
    if len(folders) > 1:
        own += [code for code in languages if is_same_language(folders[1], code)]
    return tuple(dict.fromkeys((*own, *languages)))


def subtags(code: str) -> Subtags:
    """The language, script and region that a code gives."""
    language, *rest = re.split(r"-.-", code.lower())[0].split("-")  # One letter starts an extension.
    script = next((part for part in rest if len(part) == 4 and part.isalpha()), "")
    region = next((part for part in rest if len(part) == 2 or (len(part) == 3 and part.isdigit())), "")
    return Subtags(language, script, region)


@lru_cache(maxsize=64)
def likely_subtags(code: str) -> Subtags:
    """A code with what it leaves unsaid: `zh-TW` is in the script `hant`, and `iw` is now `he`."""
    from babel.core import get_global

    language, script, region = subtags(code)
    alias = subtags(get_global("language_aliases").get(language, language).replace("_", "-"))
    language, script = alias.language, script or alias.script
    table = get_global("likely_subtags")
    keys = (f"{language}_{script.title()}", f"{language}_{region.upper()}", language)
    likely = subtags(next((table[key] for key in keys if key in table), language).replace("_", "-"))
    return Subtags(language, script or likely.script, region or likely.region)


def covers(general: str, code: str) -> bool:
    """Whether words written for `general` suit `code`, as those for `zh` and `zh-Hant` suit `zh-TW`."""
    if general.lower() in (code.lower(), subtags(code).language):
        return True
    if "-" not in general or subtags(general).language != subtags(code).language:
        return False
    offered, wanted = likely_subtags(general), likely_subtags(code)
    return offered.script == wanted.script and subtags(general).region in ("", wanted.region)


def direction(code: str) -> str:
    """The direction of a language's script: "rtl" or "ltr"."""
    if code == "en":  # Most sites then never load Babel.
        return "ltr"
    return "rtl" if likely_subtags(code).script in _RIGHT_TO_LEFT_SCRIPTS else "ltr"


def date_format(code: str) -> str:
    """What `format` takes to write a date in a language's own order. Plain `en` is of no one country."""
    if code == "en":
        return "d MMMM yyyy"
    return "long" if is_known_locale(subtags(code).language) else "yyyy-MM-dd"


@lru_cache(maxsize=64)
def is_known_locale(code: str) -> bool:
    """Whether the language is in use with that script and in that region: `pt-BR` is, and `is-OK` is not."""
    from babel.localedata import exists

    language, script, region = likely_subtags(code)
    given = [part for part in subtags(code) if part]
    names = (f"{language}_{script}_{region}", "_".join(given))
    return len(given) == code.count("-") + 1 and any(map(exists, names))


def own_name(code: str) -> str:
    """What a language calls itself, or its code if that is not known."""
    if code == "en":  # Most sites then never load Babel.
        return "English"
    from babel import Locale, UnknownLocaleError

    try:
        name = Locale.parse(code.replace("-", "_")).get_display_name() or code
    except (ValueError, UnknownLocaleError):
        return code
    return name[0].upper() + name[1:]
