"""The declarations of the settings as a JSON Schema, for editors."""

from typing import Any

from sitegen.config.schema import Schema, Setting
from sitegen.config.settings import SITE_SETTINGS
from sitegen.content.formats.coercion import fold

# An editor's YAML takes these for text, and sitegen for true or false.
_FLAG_WORDS = ("yes", "no", "on", "off")


def json_schema() -> dict[str, Any]:
    """The schema of sitegen.yaml, in draft 7, which most editors read."""
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "sitegen.yaml",
        "type": ["object", "null"],
        **_keys(SITE_SETTINGS, "#"),
    }


def _value(setting: Setting, pointer: str) -> dict[str, Any]:
    """The schema of one value. `pointer` is where it stands in the whole."""
    schema: dict[str, Any] = {"description": setting.description, **_shapes(setting)}
    if setting.default is not None:
        schema["default"] = setting.default
    if setting.each and "array" in setting.types:
        schema["items"] = _value(setting.each, f"{pointer}/items")
    if setting.keys:
        schema |= _keys(setting.keys, pointer)
    elif setting.each and "object" in setting.types:
        schema["additionalProperties"] = _value(setting.each, f"{pointer}/additionalProperties")
    return schema


def _shapes(setting: Setting) -> dict[str, Any]:
    """The types and words that a value may have. Any may be left empty, and text may look like a number."""
    is_flag = "boolean" in setting.types
    if setting.choices:
        return {"enum": [*setting.choices, *((True, False, *_FLAG_WORDS) if is_flag else ()), None]}
    types = [*setting.types, "null"]
    if setting.types == ("string",):
        return {"type": [*types, "number"]}
    if is_flag and "string" not in types:
        return {"type": [*types, "string"], "pattern": f"^({'|'.join(('true', 'false', *_FLAG_WORDS))})$"}
    return {"type": types}


def _keys(keys: Schema, pointer: str) -> dict[str, Any]:
    """The schema of a map with fixed keys. An editor offers each key's own spelling, and accepts the rest."""
    return {
        "properties": {name: _value(each, f"{pointer}/properties/{name}") for name, each in keys.items()},
        "patternProperties": {
            _other_spellings(name): {"$ref": f"{pointer}/properties/{name}"} for name in keys
        },
        "additionalProperties": False,
    }


def _other_spellings(name: str) -> str:
    """A pattern for `baseURL` and `Base-URL`, given `base_url`. JSON Schema's patterns have no flags."""
    letters = "[-_ ]*".join(f"[{letter}{letter.upper()}]" for letter in fold(name))
    return f"^(?!{name}$){letters}$"
