"""The settings that shape URLs: the base URL and permalink patterns."""

import re

from sitegen.content.formats.coercion import CoercionError, as_name
from sitegen.content.formats.parsing import Tree, shorten
from sitegen.diagnostics import nearest_hint

_TOKENS = (
    "year", "month", "day", "slug", "title", "section", "filename", "path",
    "categories", "monthname", "yearday", "hour", "minute", "second",
)  # fmt: skip
_HOST = r"(?:[\w-]++(?:\.[\w-]++)*+\.?|\[[0-9a-fA-F:.]++\])(?::[0-9]{1,5})?"
_LOOPBACK = r"(?:localhost|127\.0\.0\.1|\[::1\])(?:[:/]|$)"


def clean_base_url(text: str) -> str:
    """A base URL in its one form, `https://host/path/` or `/path/`. A host with no scheme gets one."""
    text = text.strip()
    problem = f"'{shorten(text)}' is not a base URL"
    if sign := re.search(r'[?#\\<>"\x00-\x1f\x7f\ud800-\udfff]', text):
        raise ValueError(f"{problem}: it cannot hold {sign[0]!r}")
    if text in (".", "./"):
        return "/"
    if re.match(_LOOPBACK, text):
        text = f"http://{text}"
    elif text.startswith("//") or re.match(r"[\w-]++(?:\.[\w-]++)*?\.[^\W\d]", text):
        text = f"https://{text.lstrip('/')}"
    origin = ""
    if ":" in text.partition("/")[0]:
        found = re.match(rf"(?i)https?://{_HOST}(?=/|$)", text)
        if not found:
            raise ValueError(f"{problem}: write it as https://example.org/ or /docs/")
        origin, text = found[0].lower(), text[found.end() :]
    folders = [folder for folder in text.split("/") if folder]
    if any(folder.lower().replace("%2e", ".") in (".", "..") for folder in folders):
        raise ValueError(f"{problem}: it cannot hold '.' or '..' as a folder")
    path = "".join(f"/{folder}" for folder in folders)
    return origin + re.sub(r"%(?![0-9a-fA-F]{2})|[^A-Za-z0-9/%._~@+,=:-]", _escape, path) + "/"


def _escape(found: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in found[0].encode())


def as_base_url(tree: Tree) -> str:
    """Converts the `base_url` setting."""
    text = as_name(tree)
    try:
        return clean_base_url(text)
    except ValueError as error:
        raise CoercionError(f"is wrong: {error}") from None


def as_permalink(tree: Tree, tokens: tuple[str, ...] = _TOKENS) -> str:
    """Converts a URL pattern that may use these tokens."""
    pattern = as_name(tree)
    for token in re.findall(r":([A-Za-z]+)", pattern):
        if not tokens:
            raise CoercionError(f"must be a plain path, with no :{token}")
        if token not in tokens:
            hint = nearest_hint(f":{token}", [f":{known}" for known in tokens])
            raise CoercionError(f"has the unknown token :{token}", hint or "use :" + ", :".join(tokens))
    if ".." in re.split(r"[/\\]", pattern):
        raise CoercionError("cannot lead out of the site with '..'")
    return pattern


def as_term_permalink(tree: Tree) -> str:
    """Converts a pattern of the `term_permalinks` setting."""
    if ":slug" not in (pattern := as_permalink(tree, ("slug",))):
        raise CoercionError("must have :slug in it", "write it like /tag/:slug/")
    return pattern


def as_feed_file(tree: Tree) -> str:
    """Converts a name of the `feeds.files` setting."""
    name = as_name(tree).lstrip("/")
    if not re.fullmatch(r"(?:/\w[\w.~-]{0,99}+)+", f"/{name}"):
        raise CoercionError(f"must be a file's name, not '{shorten(name)}'", "write it like feed.xml")
    return name
