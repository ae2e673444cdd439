"""Renders the new site in memory, to find its mistakes and to compare it with the old one."""

import re
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from pkgutil import iter_modules
from typing import NamedTuple

from markdown import extensions

from sitegen.authoring.inspecting import setup_of, with_workers
from sitegen.config.options import Options, Progress
from sitegen.content.html.headings import heading_title
from sitegen.content.markdown import MarkdownSettings
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.model.site import Site
from sitegen.pipeline.destination import Destination
from sitegen.pipeline.report import presented
from sitegen.render.job import Content, Job

_H1 = re.compile(r"(?s)<h1[\s>].{0,2000}?</h1>")
_SNIPPETS = "pymdownx.snippets"
# `b64` reads any file that a page names.
_SAFE_EXTENSION = re.compile(r"pymdownx\.(?!b64)[\w.]+")


class DryRun(NamedTuple):
    """What a build of the new site would write. `html` has the outputs that are made from templates."""

    site: Site
    jobs: dict[str, Job]
    html: dict[str, str]

    @property
    def repeats_a_title(self) -> bool:
        """Whether a page's second `h1` has the words of its first."""
        titles = ([heading_title(h1) for h1 in _H1.findall(html)[:2]] for html in self.html.values())
        return any(len(pair) == 2 and pair[0] == pair[1] for pair in titles)


class _Pages(Destination):
    """A destination that keeps the text of pages."""

    def __init__(self) -> None:
        self.html: dict[str, str] = {}

    def put(self, job: Job, content: Content, digest: str) -> str | None:
        is_wanted = job.kind in ("page", "template")
        return content.decode(errors="replace") if is_wanted and isinstance(content, bytes) else None

    def note(self, job: Job, digest: str, receipt: str | None) -> None:
        if receipt is not None:
            self.html[job.key] = receipt

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return _Pages, ()


def render_in_memory(folder: Path, progress: Progress) -> tuple[DryRun | None, tuple[Diagnostic, ...]]:
    """The site's outputs, unless an error stops it at once, and its diagnostics. No image is resized."""
    options, pages = Options(trusted=False), _Pages()
    try:
        setup = setup_of(folder, options)
        settings = replace(setup.settings, markdown=_confined(setup.settings.markdown))
        with with_workers(replace(setup, settings=settings), options, pages, progress) as pipeline:
            pipeline.make_all(until="pages")
            jobs = {**pipeline.scheduler.requested, **pipeline.index.plan.outputs}
            found = presented([*setup.warnings, *pipeline.diagnostics()], setup.root, False, settings)
            return DryRun(pipeline.index.site, jobs, pages.html), found
    except SiteError as error:
        return None, presented(error.diagnostics, str(folder), False)


def _confined(markdown: MarkdownSettings) -> MarkdownSettings:
    """Without the extensions and options by which the original site could run code or read other folders."""
    bundled = {module.name for module in iter_modules(extensions.__path__)}
    kept = tuple(
        name
        for name in markdown.extensions
        if name.removeprefix(f"{extensions.__name__}.") in bundled or _SAFE_EXTENSION.fullmatch(name)
    )
    configs = dict(markdown.extension_configs)
    if snippets := configs.get(_SNIPPETS):
        given = snippets.get("base_path", ".")
        paths = map(PureWindowsPath, map(str, given if isinstance(given, list) else [given]))
        inside = [path.as_posix() for path in paths if not path.anchor and ".." not in path.parts]
        configs[_SNIPPETS] = snippets | {
            "base_path": inside,
            "restrict_base_path": True,
            "url_download": False,
        }
    return replace(markdown, extensions=kept, extension_configs=configs)
