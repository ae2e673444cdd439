"""Finds the main menu. Zola has no setting for one, so themes keep it in `[extra]`."""

import re
from typing import Any


def find_menu(extra: dict[str, Any]) -> list[dict[str, str]]:
    """The first list of links under a key whose name has "menu" or "nav" in it."""
    for key, value in extra.items():
        if not re.search("menu|nav", key) or re.search("footer|social", key):
            continue
        if isinstance(value, dict):
            menu = find_menu({f"nav_{name}": item for name, item in value.items()})
        else:
            menu = [_menu_entry(item) for item in value] if isinstance(value, list) else []
        if menu:
            return [entry for entry in menu if entry]
    return []


def _menu_entry(item: object) -> dict[str, str]:
    if not isinstance(item, dict):
        return {}
    name = next((item[key] for key in ("name", "title", "text") if key in item), None)
    url = next((item[key] for key in ("url", "path", "link", "href") if key in item), None)
    if not (name and isinstance(name, str) and isinstance(url, str)):
        return {}
    url = url.removeprefix("$BASE_URL").replace("/$LANG", "")
    if not re.search(r"[.:#?]", url):
        url = f"/{url.strip('/')}/".replace("//", "/")
    return {"name": name, "url": url}
