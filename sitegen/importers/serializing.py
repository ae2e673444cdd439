"""Writes values as the YAML and TOML that a person would type, and code as Markdown."""

import json
import re
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

import yaml


class _Dumper(yaml.SafeDumper):
    """Indents lists under their key, and writes a shared value twice in place of an alias."""

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, indentless=False)

    def ignore_aliases(self, data: object) -> bool:
        return True


def _text(dumper: _Dumper, text: str) -> yaml.Node:
    # sitegen reads a few more spellings as dates than YAML does.
    style = "|" if "\n" in text else "'" if re.match(r"\d{4}-\d\d?-\d", text) else None
    return dumper.represent_scalar("tag:yaml.org,2002:str", str(text), style)


def _list(dumper: _Dumper, items: list[Any] | tuple[Any, ...]) -> yaml.Node:
    is_short = all(isinstance(item, str | int) for item in items) and len(str(items)) < 80
    return dumper.represent_sequence("tag:yaml.org,2002:seq", items, flow_style=is_short)


_Dumper.add_representer(str, _text)
_Dumper.add_multi_representer(str, _text)
_Dumper.add_representer(list, _list)
_Dumper.add_representer(tuple, _list)
_Dumper.add_multi_representer(dict, lambda dumper, entries: dumper.represent_dict(entries))
_Dumper.add_representer(time, lambda dumper, value: _text(dumper, value.isoformat()))
_Dumper.add_representer(
    Decimal, lambda dumper, number: dumper.represent_scalar("tag:yaml.org,2002:float", str(number))
)


def to_yaml(value: object) -> str:
    """A YAML document, with the keys in their order."""
    return yaml.dump(value, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=1 << 20)


def to_toml(key: str, value: object) -> str:
    """One line of TOML."""
    return f"{toml_key(key)} = {_toml_value(value)}\n"


def toml_key(key: str) -> str:
    """The key, in quotes if it needs them."""
    return key if re.fullmatch(r"[\w-]+", key, re.ASCII) else json.dumps(key, ensure_ascii=False)


def _toml_value(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(to_toml(key, item).strip() for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml_value, value))}]"
    if isinstance(value, datetime | date):
        return value.isoformat()
    return str(value) if isinstance(value, Decimal) else json.dumps(value, ensure_ascii=False)


def code_span(code: str) -> str:
    """The Markdown that shows a text as code within a line."""
    return f"`` {code} ``" if "`" in code else f"`{code}`"


def fence_for(code: str) -> str:
    """The backticks around a block of code, which are more than any run of them in it."""
    return "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))])
