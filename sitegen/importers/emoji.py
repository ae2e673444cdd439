"""The characters that emoji codes such as `:smile:` stand for."""

from importlib import import_module
from typing import Literal


def emoji_of(code: str, names: Literal["gemoji", "twemoji"] = "gemoji") -> str:
    """The emoji for a code with its colons, by GitHub's names or by Twemoji's, or "" if there is none."""
    table = import_module(f"pymdownx.{names}_db")
    emoji = table.emoji.get(table.aliases.get(code, code), {})
    points = emoji.get("unicode_alt") or emoji.get("unicode", "")
    return "".join(chr(int(point, 16)) for point in points.split("-") if point)
