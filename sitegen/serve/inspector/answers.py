"""What the inspector's panel is told about one element."""

import os
from collections.abc import Sequence
from typing import Any, NamedTuple
from urllib.parse import quote

from sitegen.diagnostics import SiteError, printable
from sitegen.serve.inspector.tags import Tag, match_tags
from sitegen.serve.inspector.traced_page import Step, TracedPage
from sitegen.serve.preview.jobs import job_for
from sitegen.serve.routing import FoundOutput
from sitegen.serve.session import Session
from sitegen.sources.tree import SourceTree

EDITOR_VARIABLE = "SITEGEN_EDITOR_URL"
_DEFAULT_EDITOR = "vscode://file{path}:{line}:{column}"
_LONGEST_CODE, _CODE_BEFORE = 160, 40


class Question(NamedTuple):
    """A page's elements in a browser. `lineage` has the positions of one of them and of its ancestors."""

    path: str
    elements: Sequence[Tag]
    lineage: Sequence[int]


def answer(session: Session, question: Question) -> dict[str, Any]:
    """The `steps` that led to the element, or to the ancestor that is `levels` above it, and `notes`."""
    found, pipeline = session.tabs.route(question.path), session.preview.pipeline
    job = job_for(pipeline, found.output.key) if pipeline and isinstance(found, FoundOutput) else None
    if not (pipeline and job):
        return _nothing("The site has errors." if session.preview.errors else "The site has no such page.")
    if pipeline.make(job).reports.has_failed:
        return _nothing("This is the last good version of the page. Mend its errors to inspect it.")
    try:
        page = TracedPage(pipeline.snapshot, job)
        pairs = match_tags(question.elements, page.tags)
        levels = next((level for level, each in enumerate(question.lineage) if each in pairs), None)
        if levels is None:
            return _nothing("No template wrote this element or any around it.")
        steps = page.steps_to(page.tags[pairs[question.lineage[levels]]])
    except SiteError as error:  # A file was saved a moment ago.
        return _nothing(f"The page cannot be traced: {error.diagnostics[0].message}.")
    editor, notes = os.environ.get(EDITOR_VARIABLE) or _DEFAULT_EDITOR, []
    if "{path}" not in editor:
        editor, notes = _DEFAULT_EDITOR, [f"{EDITOR_VARIABLE} is not used, because it has no {{path}}."]
    shown = [_shown(step, pipeline.sources, editor) for step in steps]
    return {"steps": shown, "levels": levels, "notes": notes}


def _nothing(why: str) -> dict[str, Any]:
    return {"steps": [], "levels": 0, "notes": [why]}


def _shown(step: Step, sources: SourceTree, editor: str) -> dict[str, str]:
    """A step as the panel shows it. Text that a template evaluated is in no file, and gets no link."""
    path, start = step.path, max(step.column - _CODE_BEFORE, 0) if len(step.code) > _LONGEST_CODE else 0
    if sources.is_installed(path):
        layer = next(each for each in sources.layers[1:] if path.startswith(each))
        path = f"{os.path.basename(layer.rstrip('/'))} theme: {path.removeprefix(layer)}"
    return {
        "place": printable(f"{path}:{step.line}" if step.line else path),
        "macro": step.macro,
        "code": printable(step.code[start : start + _LONGEST_CODE].strip()),
        "url": editor_url(editor, sources.file(step.path), step) if step.path in sources.digests else "",
    }


def editor_url(pattern: str, file: str, step: Step) -> str:
    """The URL that opens a step in an editor. Its path starts with a slash, as in a `file:` URL."""
    path = quote("/" + file.replace(os.sep, "/").removeprefix("/"), safe="/:", errors="surrogateescape")
    url = pattern.replace("{line}", str(step.line or 1)).replace("{column}", str(step.column or 1))
    return url.replace("{path}", path)
