"""What the open tabs show, and which of them a save reloads."""

import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import unquote

from sitegen.diagnostics import Diagnostic
from sitegen.render.dependencies.fields import SEARCH_FOLDER
from sitegen.serve.download import Download
from sitegen.serve.preview.preview import NotKnownYet, Preview
from sitegen.serve.routing import FoundOutput, Redirect, ServedSite, content_type, route
from sitegen.sources.hashing import fingerprint

# The server's own pages show more of the sources than the output does, so every save reloads them.
OWN_PAGES = "/_sitegen/"
_WHOLE_PAGE = "*"
_EVERY_STYLESHEET = "*.css"  # the client swaps them all when a path matches none
_MOST_RESOURCES = 500


class Status(NamedTuple):
    """What each page that is sent is told. `stamp` changes whenever every tab has something new to show."""

    stamp: str
    base_path: str
    errors: tuple[Diagnostic, ...]


class Answer(NamedTuple):
    """What to send for a request. `stamp` is the status's, with the version of the page."""

    route: FoundOutput | Redirect | None
    download: Download | None
    status: Status
    stamp: str


@dataclass(eq=False)
class Tab:
    """An open page. `reload` is given "*", or the path of a stylesheet to swap."""

    path: str
    reload: Callable[[str], None]
    version: str = ""


@dataclass
class _Resource:
    """An image, script or the like that a browser has loaded. `pages` asked for it; "" is any page."""

    version: str
    pages: set[str] = field(default_factory=set)


class Tabs:
    """Answers requests and reloads tabs. All but `status` is used on the session's thread only."""

    def __init__(self, preview: Preview) -> None:
        self._preview = preview
        self._open: set[Tab] = set()
        self._resources: dict[str, _Resource] = {}  # by the URL's path; the latest is last
        self._former_base_paths: set[str] = set()
        self.status = Status(_new_stamp(), preview.base_path, preview.errors)

    def answer(self, path: str, referrer: str | None) -> Answer:
        """What to send for a path.

        `referrer` is the path of the page that loads this as a part of itself, or None for a navigation.
        """
        found = self.route(path)
        self.show_errors()
        if referrer is not None and f"/{SEARCH_FOLDER}/" not in path:
            self._note_resource(path, referrer, _version(found))
        download = None
        if isinstance(found, FoundOutput):
            download = Download.begin(
                found.output.file, is_whole=content_type(found.output.key) == "text/html"
            )
        return Answer(found, download, self.status, self.status.stamp + _version(found))

    def route(self, path: str) -> FoundOutput | Redirect | None:
        preview = self._preview
        return route(
            ServedSite(preview.output, preview.is_planned, preview.base_path, self._former_base_paths), path
        )

    def open(self, tab: Tab, stamp: object) -> None:
        """Registers a tab, and reloads it if there was a save or a restart while it was loading."""
        self._open.add(tab)
        tab.version = "" if tab.path.startswith(OWN_PAGES) else self._version_at(tab.path) or ""
        if stamp not in (None, self.status.stamp + tab.version):
            tab.reload(_WHOLE_PAGE)

    def close(self, tab: Tab) -> None:
        self._open.discard(tab)

    def show_errors(self) -> bool:
        """Reloads every tab, and says so, if there are other errors or another sub-path than they show."""
        old, errors, base_path = self.status, self._preview.errors, self._preview.base_path
        self.status = old._replace(errors=errors, base_path=base_path)
        if base_path == old.base_path and (
            errors is old.errors or _identities(errors) == _identities(old.errors)
        ):
            return False
        self._former_base_paths = {*self._former_base_paths, old.base_path} - {base_path}
        self.status = self.status._replace(stamp=_new_stamp())
        for tab in self._open:
            tab.reload(_WHOLE_PAGE)
        return True

    def stylesheet_digests(self) -> dict[str, str | None]:
        return (
            {key: self._preview.last_digest(key) for key in self._preview.stylesheets()} if self._open else {}
        )

    def after_save(self, stylesheets: Mapping[str, str | None], is_edit: bool) -> None:
        """Renders what the tabs show, and tells those for which it has changed.

        `stylesheets` are from before.
        """
        versions = {
            tab: self._version_at(tab.path) for tab in self._open if not tab.path.startswith(OWN_PAGES)
        }
        resources = self._changed_resources()
        swapped = {path for path in resources if path.endswith(".css")} | self._changed_stylesheets(
            stylesheets
        )
        if resources or swapped:
            self.status = self.status._replace(stamp=_new_stamp())
        has_reloaded = self.show_errors()
        for tab in self._open:
            version = versions.get(tab, "")
            has_changed = version not in (None, tab.version) or (tab not in versions and is_edit)
            tab.version = tab.version if version is None else version
            if has_reloaded:
                continue
            if has_changed or any(
                each.pages & {"", tab.path} for path, each in resources.items() if path not in swapped
            ):
                tab.reload(_WHOLE_PAGE)
            elif swapped:
                # Only one: two swaps of a stylesheet at once can leave the old one in place.
                tab.reload(_EVERY_STYLESHEET if len(swapped) > 1 else unquote(min(swapped)))

    def _changed_resources(self) -> dict[str, _Resource]:
        changed = {}
        for path, resource in list(self._resources.items()) if self._open else ():
            if (version := self._version_at(path)) not in (None, resource.version):
                resource.version, changed[path] = version or "", resource
        return changed

    def _changed_stylesheets(self, before: Mapping[str, str | None]) -> set[str]:
        """The paths of the stylesheets that differ from `before`, or are new."""
        changed = set()
        for key in self._preview.stylesheets() if self._open else ():
            try:
                output = self._preview.output(key)
            except NotKnownYet:
                continue
            if output and output.digest != before.get(key) and (before.get(key) or key not in before):
                changed.add(self.status.base_path + key)
        return changed

    def _note_resource(self, path: str, referrer: str, version: str) -> None:
        resource = self._resources.pop(path, None) or _Resource(version)
        resource.version = version
        # What a stylesheet or a script loads may be on any page.
        resource.pages.add(referrer if referrer.endswith(("/", ".html")) else "")
        self._resources[path] = resource
        if len(self._resources) > _MOST_RESOURCES:
            del self._resources[next(iter(self._resources))]

    def _version_at(self, path: str) -> str | None:
        """The version of what is at a path, or None while that is not known."""
        try:
            return _version(self.route(path))
        except NotKnownYet:
            return None


def _version(found: FoundOutput | Redirect | None) -> str:
    return fingerprint((found.output.digest, found.status) if isinstance(found, FoundOutput) else found)


def _identities(errors: tuple[Diagnostic, ...]) -> list[object]:
    return [(each.identity, each.source_line) for each in errors]


def _new_stamp() -> str:
    # The letter keeps the client from reading it as a number.
    return f"b{secrets.token_hex(6)}"
