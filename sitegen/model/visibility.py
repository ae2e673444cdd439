"""Where a page may be seen, from the front-matter keys that this and other generators have for it."""

from collections.abc import Callable, Mapping
from datetime import datetime
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from sitegen.config.settings import Settings
from sitegen.content.dates import parse_date
from sitegen.content.formats.coercion import CoercionError, as_flag, as_name, describe, fold, is_blank

Overrides = dict[str, Any]
_FOR_THE_FOLDER = ("hidden", "unlisted", "insearchindex")
# To Hugo, the other pages beside an `index.md` are parts of it.
_FOR_THE_BUNDLE = (*_FOR_THE_FOLDER, "headless", "build")


class Visibility(NamedTuple):
    """Where and when a page may be seen. A `listing` of "local" is only in its own folder's lists."""

    is_rendered: bool = True
    listing: Literal["always", "local", "never"] = "always"
    in_feeds: bool = True
    in_sitemap: bool = True
    in_search: bool = True
    copies_files: bool | None = None  # None: if the page is rendered
    publish_date: datetime | None = None  # takes the place of `date` in deciding when the page is due
    not_before: datetime | None = None
    expiry_date: datetime | None = None

    @property
    def is_listed(self) -> bool:
        """Whether the page is in the lists of the whole site."""
        return self.is_rendered and self.listing == "always"


VISIBLE = Visibility()


class Skipped(NamedTuple):
    """Why a page or a file is left out. `because` is the page that says so, and `date` the one it gives."""

    reason: Literal["draft", "future", "expired", "unrendered"]
    because: str
    date: datetime | None = None

    @property
    def state(self) -> str:
        return _STATES[self.reason]

    @property
    def remedy(self) -> str:
        """What may follow `state` in a message."""
        return _REMEDIES.get(self.reason, "")


_STATES = {
    "draft": "is a draft",
    "future": "is not due yet",
    "expired": "has expired",
    "unrendered": "is set to have no page of its own",
}
_REMEDIES = {"draft": "; --drafts includes it", "future": "; --future includes it"}


def is_in_drafts(path: str) -> bool:
    """Whether a path is in a `_drafts` folder, where Jekyll keeps drafts with no key that says so."""
    return "/_drafts/" in path.lower()


def has_visibility_keys(meta: Mapping[str, Any]) -> bool:
    """Whether front matter has any key that this module reads."""
    return any(map(_reader, meta))


def visibility_of(meta: Mapping[str, Any], inherited: Visibility, settings: Settings) -> Visibility:
    """The visibility that front matter gives, over the one that the page inherits."""
    overrides: Overrides = {}
    for key in filter(_reader, meta):
        try:
            overrides |= _overrides(key, meta[key], settings)
        except ValueError:
            continue  # `unreadable_keys` has it reported once, however many pages it is handed down to.
    return inherited._replace(**overrides) if overrides else inherited


def visibility_below(
    meta: Mapping[str, Any], is_bundle: bool, inherited: Visibility, settings: Settings
) -> Visibility:
    """What a folder's page hands down with no cascade. A hidden folder still lists its own pages."""
    wanted = _FOR_THE_BUNDLE if is_bundle else _FOR_THE_FOLDER
    below = visibility_of({key: meta[key] for key in meta if fold(key) in wanted}, inherited, settings)
    return below._replace(listing="local") if below.listing == "never" != inherited.listing else below


def unreadable_keys(meta: Mapping[str, Any], settings: Settings) -> dict[str, ValueError]:
    """What is wrong with each key that was surely meant to keep a page out, and cannot."""
    errors = {}
    for key in filter(_reader, meta):
        try:
            _overrides(key, meta[key], settings)
        except ValueError as error:
            errors[key] = error
    return errors


def _overrides(key: str, value: Any, settings: Settings) -> Overrides:
    read = _reader(key)
    return read(value, settings) if read and not is_blank(value) else {}


Reader = Callable[[Any, Settings], Overrides]


def _flag(value: Any) -> bool | None:
    """A value as a boolean, or None: a site may use a word such as `render` for something else."""
    try:
        return as_flag(value)
    except CoercionError:
        return None


def _switch(field: str, *, excludes: bool = False, inner: str = "") -> Reader:
    """A key that is true or false, or a map whose key `inner` is true to exclude the page."""

    def read(value: Any, settings: Settings) -> Overrides:
        is_map = isinstance(value, dict)
        flag = _flag(_folded(value).get(inner) if is_map else value)
        return {} if flag is None else {field: flag != (excludes or is_map)}

    return read


def _date(field: str, *, is_required: bool) -> Reader:
    def read(value: Any, settings: Settings) -> Overrides:
        if isinstance(value, bool):
            return {}
        try:
            return {field: parse_date(value, settings.zone, *settings.all_languages)}
        except ValueError:
            if is_required:
                raise
            return {}

    return read


def _hidden(value: Any, settings: Settings) -> Overrides:
    flag = _flag(value)
    return {} if flag is None else {"listing": "never" if flag else "always"}


def _headless(value: Any, settings: Settings) -> Overrides:
    return {"is_rendered": False} if _flag(value) else {}


def _build(value: Any, settings: Settings) -> Overrides:
    """Hugo's build options. Its older versions have true and false for always and never."""
    options = _folded(value) if isinstance(value, dict) else {}
    overrides: Overrides = {}
    if "render" in options:
        overrides["is_rendered"] = _choice("render", options["render"], "link") == "always"
    if "list" in options:
        overrides["listing"] = _choice("list", options["list"], "local")
    if (flag := _flag(options.get("publishresources"))) is not None:
        overrides["copies_files"] = flag
    return overrides


def _choice(name: str, value: Any, between: str) -> str:
    if (flag := _flag(value)) is not None:
        return "always" if flag else "never"
    word = as_name(value).lower() if isinstance(value, str) else ""
    if word not in ("always", between, "never"):
        raise CoercionError(f"'{name}' must be always, {between} or never, not {describe(value)}")
    return word


def _folded(entries: dict[str, Any]) -> dict[str, Any]:
    return {fold(key): value for key, value in entries.items()}


_READERS: dict[str, Reader] = {
    "render": _switch("is_rendered"),
    "headless": _headless,
    "build": _build,
    **dict.fromkeys(("hidden", "unlisted"), _hidden),
    **dict.fromkeys(("feed", "includeinfeeds"), _switch("in_feeds")),
    "hiddeninrss": _switch("in_feeds", excludes=True),
    "sitemap": _switch("in_sitemap", inner="disable"),
    "sitemapexclude": _switch("in_sitemap", excludes=True),
    **dict.fromkeys(("search", "insearchindex"), _switch("in_search", inner="exclude")),
    **dict.fromkeys(("searchexclude", "excludesearch", "searchhidden"), _switch("in_search", excludes=True)),
    "publishdate": _date("publish_date", is_required=True),
    **dict.fromkeys(("pubdate", "published"), _date("not_before", is_required=False)),
    **dict.fromkeys(("expirydate", "unpublishdate"), _date("expiry_date", is_required=True)),
}


@lru_cache(maxsize=1024)
def _reader(key: str) -> Reader | None:
    return _READERS.get(fold(key))
