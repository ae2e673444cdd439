"""Keeps the editor's diagnostics up to date: a first look soon after an edit, and a full one when idle."""

import asyncio
import os
import time
from collections.abc import Callable, Iterable
from functools import partial

from lsprotocol import types

from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.lsp.features.diagnostics import syntax_errors, to_editor
from sitegen.lsp.text import Text
from sitegen.lsp.workspace import Buffer, Workspace
from sitegen.pipeline.report import internal_error
from sitegen.sources.tree import CHANGED_WHILE_BUILDING

# In seconds: the pauses in typing after which each look starts, and how long a request may be kept waiting.
_SHORT_PAUSE, _LONG_PAUSE, _SLICE = 0.05, 0.5, 0.02

Publish = Callable[[str, list[types.Diagnostic]], None]


class Checker:
    """Publishes the diagnostics of every open file. Its work is a task that gives way to requests."""

    def __init__(self, workspace: Workspace, publish: Publish) -> None:
        self._workspace, self._publish = workspace, publish
        self._task: asyncio.Task[None] | None = None
        self._published: dict[str, list[types.Diagnostic]] = {}

    def restart(self, edited: str = "") -> None:
        """Starts checking afresh. The file at the URI `edited` is checked first, and always answered."""
        if self._task:
            self._task.cancel()
        self._task = asyncio.get_running_loop().create_task(self._check_all(edited))

    async def _check_all(self, edited: str) -> None:
        await asyncio.sleep(_SHORT_PAUSE)
        if edited in self._workspace.texts and self._look_at_front_matter(self._workspace.texts[edited]):
            await asyncio.sleep(_LONG_PAUSE)
        texts = sorted(self._workspace.texts.values(), key=lambda each: each.uri != edited)
        of_sites: dict[str, list[Diagnostic]] = {}
        buffers = []
        for text in texts:
            buffer, found = self._first_look(text, of_sites)
            self._show(text, found, even_if_same=text.uri == edited)
            buffers += [buffer] if buffer else []
            await asyncio.sleep(0)
        self._show_others(of_sites)
        await asyncio.sleep(_LONG_PAUSE)
        for buffer in buffers:
            await self._full_look(buffer)

    def _look_at_front_matter(self, text: Text) -> bool:
        """Whether the edit was to front matter, and has been answered without indexing the site."""
        buffer = self._workspace.last_buffer(text)
        found = buffer.check.with_front_matter_of(text.data) if buffer else None
        if found is not None:
            self._show(text, found, even_if_same=True)
        return found is not None

    def _first_look(
        self, text: Text, of_sites: dict[str, list[Diagnostic]]
    ) -> tuple[Buffer | None, list[Diagnostic]]:
        """The file in its site, and its quick diagnostics.

        What keeps the whole site from being read is added to `of_sites`, by its file.
        """
        try:
            buffer = self._workspace.buffer(text)
            if buffer and _has_missed_a_change(buffer):
                buffer.project.rescan_all()
                buffer = self._workspace.buffer(text)
            return buffer, buffer.check.quick_check() if buffer else syntax_errors(text)
        except SiteError as error:
            for each in error.diagnostics:
                file = os.path.join(self._workspace.root_of(text), each.path)
                of_sites.setdefault(file if os.path.isfile(file) else text.file, []).append(each)
            return None, [*of_sites.pop(text.file, ()), *syntax_errors(text)]
        except Exception as error:  # The bug is shown as a diagnostic, and the server goes on.
            return None, [internal_error(error)]

    async def _full_look(self, buffer: Buffer) -> None:
        deadline = time.monotonic() + _SLICE
        try:
            for found in buffer.check.full_check():
                if found is not None:
                    self._show(buffer.text, found)
                elif time.monotonic() > deadline:
                    await asyncio.sleep(_SLICE / 10)
                    deadline = time.monotonic() + _SLICE
        except SiteError as error:
            self._show(buffer.text, [each._replace(line=0, column=0) for each in error.diagnostics])
        except Exception as error:
            self._show(buffer.text, [internal_error(error)])

    def _show_others(self, of_sites: dict[str, list[Diagnostic]]) -> None:
        """Shows what is wrong in settings, and clears the files that are closed or have been put right."""
        texts = {self._workspace.text_of(file): found for file, found in of_sites.items()}
        for text, found in texts.items():
            self._show(text, dict.fromkeys(found))
        for uri in self._published.keys() - self._workspace.texts.keys() - {each.uri for each in texts}:
            del self._published[uri]
            self._publish(uri, [])

    def _show(self, text: Text, found: Iterable[Diagnostic], even_if_same: bool = False) -> None:
        diagnostics = list(map(partial(to_editor, text), found))
        if even_if_same or diagnostics != self._published.get(text.uri):
            self._published[text.uri] = diagnostics
            self._publish(text.uri, diagnostics)


def _has_missed_a_change(buffer: Buffer) -> bool:
    """Whether a template has changed on the disk, with no word of it from the editor."""
    return any(each.message == CHANGED_WHILE_BUILDING for each in buffer.check.templates.diagnostics)
