"""Decides whether a URL leads to something that the site publishes."""

import posixpath
from collections.abc import Callable, Collection
from difflib import get_close_matches
from fnmatch import fnmatchcase
from typing import NamedTuple
from urllib.parse import unquote, urljoin, urlsplit

from sitegen.content.files.names import loose
from sitegen.content.pages import split_dated_name
from sitegen.diagnostics import Severity, nearest_hint
from sitegen.model.urls import EXTERNAL, output_of
from sitegen.pipeline.pipeline import Pipeline
from sitegen.render.dependencies.fields import SEARCH_FOLDER

# Fragments that name no anchor: a browser's text fragment, and the routes of scripts.
_NOT_ANCHORS = (":~:", "!", "/")
# Finding the nearest name takes a look at every output.
MOST_HINTS = 100


class Fault(NamedTuple):
    """Why a link is dead. `problem` completes "the link leads to X, ..."."""

    problem: str
    hint: str = ""
    severity: Severity = "error"


class Targets:
    """What links may lead to.

    `anchors` has the ids of each output that is HTML, and `find_anchors` gives those of one that is not in it
    yet. For any other output, no fragment is wrong. `outputs` are those that exist, beside the planned ones.
    """

    def __init__(
        self,
        pipeline: Pipeline,
        ignored: Collection[str],
        find_anchors: Callable[[str], set[str] | None] = lambda output: None,
        most_hints: int = MOST_HINTS,
    ) -> None:
        self._find_anchors, self._most_hints = find_anchors, most_hints
        self._site, self._jobs, self._ignored = pipeline.index.site, pipeline.index.plan.outputs, ignored
        self._base = unquote(pipeline.index.site.address.base_path)
        self._host = urlsplit(pipeline.index.site.address.origin).netloc.lower()
        self._missing: dict[str, Fault | None] = {}
        self.outputs: set[str] = set()
        self.anchors: dict[str, set[str] | None] = {}

    def resolve(self, url: str, base: str) -> tuple[str, str] | None:
        """The path on the site's host and the fragment, or None for a URL that leads elsewhere."""
        if EXTERNAL.match(url) and not (self._host and self._host in url.lower()):
            return None
        try:
            parts = urlsplit(urljoin(base, url.replace("\\", "/")))
        except ValueError:
            return None
        path = unquote(parts.path) or "/"
        is_own = parts.netloc.lower() == self._host and f"{path}/".startswith(self._base)
        if parts.scheme not in ("", "http", "https") or ((parts.netloc or parts.scheme) and not is_own):
            return None
        is_ignored = any(fnmatchcase(name, each) for each in self._ignored for name in (url, path))
        return None if is_ignored else (path, parts.fragment)

    def output_at(self, path: str) -> str | None:
        if not f"{path}/".startswith(self._base):
            return None
        below = "/" + path[len(self._base) :]
        return next((key for key in map(output_of, (below, f"{below}/")) if self._exists(key)), None)

    def _exists(self, key: str) -> bool:
        # Sass may give no output.
        return key in self.outputs or (key in self._jobs and self._jobs[key].kind != "stylesheet")

    def fault(self, path: str, fragment: str) -> Fault | None:
        output = self.output_at(path)
        if output is None:
            if path not in self._missing:
                self._missing[path] = self._why_missing(path)
            return self._missing[path]
        if (job := self._jobs.get(output)) and job.kind == "redirect":
            if job.detail:  # It may lead to another site.
                return None
            output = output_of(self._site.pages[job.subject].path)
        name = unquote(fragment).partition(":~:")[0]
        if name.lower() in ("", "top") or fragment.startswith(_NOT_ANCHORS):
            return None
        if output not in self.anchors:
            self.anchors[output] = self._find_anchors(output)
        anchors = self.anchors[output]
        if anchors is None or name in anchors or fragment in anchors:
            return None
        hint = nearest_hint(f"#{name}", (f"#{each}" for each in anchors))
        return Fault(f"but {path} has no anchor '{name}'", hint)

    def _why_missing(self, path: str) -> Fault | None:
        if self._site.settings.search and path.startswith(f"{self._base}{SEARCH_FOLDER}/"):
            return None
        if not f"{path}/".startswith(self._base):
            hint = (
                f'write $site.url("{path}") in a template, or the full URL if it is meant to leave the site'
            )
            return Fault(f"which is outside the site's path {self._base}", hint)
        name = _stem(path.rstrip("/"))
        if any(_stem(source) == name for source in self._site.broken):
            return None  # The page has an error of its own.
        for source, skipped in self._site.skipped.items():
            if _stem(source) == name:
                return Fault("which does not exist", f"{source} {skipped.state}{skipped.remedy}")
        if len(self._missing) >= self._most_hints:
            return Fault("which does not exist")
        keys = filter(self._exists, self._jobs.keys() | self.outputs)
        urls = [self._base + key.removesuffix("index.html") for key in keys]
        return Fault("which does not exist", _nearest_url(path, urls))


def _stem(path: str) -> str:
    """What a source and its URL most likely have in common."""
    folder, name = posixpath.split(posixpath.splitext(path)[0])
    return loose(split_dated_name(posixpath.basename(folder) if name in ("index", "_index") else name)[1])


def _nearest_url(path: str, urls: list[str]) -> str:
    """The same name in another folder, or else a like name in the same one."""
    folder, name = posixpath.split(path.rstrip("/"))
    split = {url: posixpath.split(url.rstrip("/")) for url in urls}
    stem = _stem(name)
    moved = [url for url, (_, other) in split.items() if stem in loose(other) and _stem(other) == stem]
    if moved:
        return nearest_hint(path, moved) or f"did you mean '{min(moved)}'?"
    beside = {other: url for url, (where, other) in split.items() if where == folder}
    return next(
        (f"did you mean '{beside[each]}'?" for each in get_close_matches(name, sorted(beside), 1, 0.75)), ""
    )
