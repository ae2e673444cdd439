"""The type of each of Hugo's settings that the importer reads, and the check of a file against them."""

import re
from collections.abc import Callable
from typing import Any

# A type is `str`, `int`, `bool`, `dict` or `list`; a map of the types of keys, where "*" is any key; a list
# of its items' type, for which one item may stand; or a tuple of types to choose from.
Type = Any

_MENUS = {"*": [{"weight": int, **dict.fromkeys(("name", "url", "pageRef", "identifier", "parent"), str)}]}
_OF_A_LANGUAGE = {
    **dict.fromkeys(("title", "baseURL", "contentDir"), str),
    **dict.fromkeys(("menus", "menu"), _MENUS),
    "params": dict,
    "permalinks": ({"*": (str, {"*": str})}, list),
}
_LANGUAGE = {**_OF_A_LANGUAGE, "label": str, "languageName": str, "weight": int, "disabled": bool}
_MOUNT = {"source": str, "target": str, "lang": str, "sites": {"matrix": {"languages": [str]}}}
_GOLDMARK = {
    "extensions": {
        "typographer": (bool, {"disable": bool}),
        "definitionList": bool,
        "passthrough": {"enable": bool},
    },
    "parser": {"autoIDType": str, "autoHeadingIDType": str, "attribute": {"block": bool}},
}
_FLAGS = """buildDrafts buildExpired buildFuture defaultContentLanguageInSubdir disablePathToLower enableEmoji
    enableGitInfo enableInlineShortcodes enableRobotsTXT removePathAccents"""
_TEXTS = """assetDir dataDir defaultContentLanguage i18nDir languageCode layoutDir locale paginatePath
    sectionPagesMenu themesDir timeZone"""
_SETTINGS = {
    **_OF_A_LANGUAGE,
    **dict.fromkeys(_FLAGS.split(), bool),
    **dict.fromkeys(_TEXTS.split(), str),
    **{name: [str] for name in ("disableKinds", "disableLanguages", "ignoreFiles", "staticDir", "theme")},
    "cascade": [dict],
    "frontmatter": {"date": [str]},
    "languages": {"*": _LANGUAGE},
    "markup": {
        "asciidocExt": {"attributes": dict, "sectionNumbers": bool},
        "goldmark": _GOLDMARK,
        "highlight": {"codeFences": bool},
    },
    "mediaTypes": {"*": {"suffixes": [str]}},
    "module": {"mounts": [_MOUNT], "imports": [{"path": str}]},
    "outputFormats": {"*": {"baseName": str, "mediaType": str, "path": str}},
    "outputs": {"*": [str]},
    "paginate": int,
    "pagination": {"pagerSize": int, "path": str, "disableAliases": bool},
    "rssLimit": int,
    "services": {"rss": {"limit": int}},
    "taxonomies": {"*": str},
    "uglyURLs": (bool, {"*": bool}),
}
_TYPE_NAMES = {str: "text", int: "a whole number", bool: "true or false", dict: "a map", list: "a list"}
_FLAG_WORDS = {"true": True, "1": True, "false": False, "0": False}
# Takes a dotted key, and why the new site does not have it.
Report = Callable[[str, str], None]


def checked_settings(values: object, report: Report) -> dict[str, Any]:
    """The settings that have the right type. Each other one is reported, as is each that is never read."""
    return _checked(values, _SETTINGS, "", report) or {}


def _checked(value: Any, wanted: Type, key: str, report: Report) -> Any:
    """The value as its type, or None."""
    if isinstance(wanted, list):
        if not isinstance(value, list):
            return _checked(value, wanted[0], key, report)
        items = (_checked(item, wanted[0], key, report) for item in value)
        return [item for item in items if item is not None]
    if value is None:
        return None
    choices = wanted if isinstance(wanted, tuple) else (wanted,)
    kinds = [dict if isinstance(each, dict) else each for each in choices]
    for choice, kind in zip(choices, kinds, strict=True):
        if (converted := _converted(value, kind)) is not None:
            return _checked_map(converted, choice, key, report) if isinstance(choice, dict) else converted
    subject = f"the setting '{key}'" if key else "the file"
    report(key, f"{subject} must be {' or '.join(_TYPE_NAMES[kind] for kind in kinds)}")
    return None


def _checked_map(values: dict[str, Any], types: dict[str, Type], key: str, report: Report) -> dict[str, Any]:
    by_name = {name.lower(): wanted for name, wanted in types.items()}
    kept = {}
    for name, value in values.items():
        dotted = f"{key}.{name}" if key else name
        wanted = by_name.get(name.lower(), by_name.get("*"))
        if wanted is None or name == "_merge":
            report(dotted, f"the setting '{dotted}' has no counterpart")
        elif (converted := _checked(value, wanted, dotted, report)) is not None or value is None:
            kept[name] = converted
    return kept


def _converted(value: object, kind: type) -> Any:
    """The value as a type, or None. Hugo takes a number for text, and a number or flag in quotes."""
    if kind is dict:
        return {} if value == [] else value if isinstance(value, dict) else None
    if kind is list:
        return value if isinstance(value, list) else None
    if isinstance(value, dict | list):
        return None
    if kind is bool:
        return _FLAG_WORDS.get(str(value).lower())
    if kind is int:
        number = re.fullmatch(r"(-?[0-9]{1,18})(?:\.[0-9]*)?", str(value))
        return int(number[1]) if number else None
    return None if isinstance(value, bool) else str(value)
