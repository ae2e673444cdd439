"""Runs a job of any kind."""

import json
import time
from collections.abc import Callable
from importlib import import_module

from sitegen.content.suffixes import HTML_SUFFIXES, suffix_of
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.model.address import Address
from sitegen.render.assets.preformatted import absolute_url
from sitegen.render.assets.urls import asset_bytes
from sitegen.render.context import Desk
from sitegen.render.job import Copy, Job, Made, Outcome
from sitegen.render.outputs.redirects import render_redirect
from sitegen.render.outputs.sitemap import render_robots, render_sitemap

Maker = Callable[[Desk, Job], Made | str]
# A layout that runs into a limit may take seconds of processor time to do so, and would on every page.
_SLOW_FAILURE, _PATIENCE = 0.5, 2.0
_GAVE_UP = Diagnostic(
    "error", "the rest of the site was not rendered, because its errors take so long to reach"
)


def run_job(desk: Desk, job: Job) -> Outcome:
    if desk.wasted_seconds > _PATIENCE:
        return Outcome(None, [_GAVE_UP], set(), [])
    made: Made | None = None
    start = time.thread_time()
    try:
        result = _MAKERS[job.kind](desk, job)
        made = _finish(desk, job, result) if isinstance(result, str) else result
    except SiteError as error:
        desk.diagnostics += error.diagnostics
        if (seconds := time.thread_time() - start) > _SLOW_FAILURE:
            desk.wasted_seconds += seconds
    # A field that a template assigned is noted as the empty line.
    desk.facts.reads.discard("")
    outcome = Outcome(
        made, [*dict.fromkeys(desk.diagnostics)], desk.facts.reads.copy(), sorted({*desk.requests})
    )
    desk.clear()
    return outcome


def _finish(desk: Desk, job: Job, text: str) -> bytes:
    suffix = suffix_of(job.key)
    for plugin in desk.snapshot.plugins:
        for change in (change for wanted, change in plugin.filters if wanted == suffix):
            from sitegen.plugins.loading import blame

            desk.facts.read("plugin", plugin.name)
            with blame(desk.snapshot.project.root, plugin.name):
                text = change(text, job.key)
                if not isinstance(text, str):
                    raise TypeError(f"a filter must return text, not {type(text).__name__}")
    if suffix in HTML_SUFFIXES and desk.facts.read("setting", "minify"):
        from sitegen.render.outputs.minify import minify

        url = _address(desk).url(f"/{job.key}")
        text = minify(text, lambda href: desk.facts.read("preformatted", absolute_url(url, href)))
    return text.encode("utf-8", "replace")


def _address(desk: Desk) -> Address:
    return Address.of(desk.facts.read("setting", "base_url"))


def _copy(desk: Desk, job: Job) -> Copy:
    desk.facts.read("file", job.subject)
    return Copy(job.subject)


def _asset(desk: Desk, job: Job) -> bytes:
    for question in (("static", job.subject), ("stylesheet", job.subject), ("setting", "base_url")):
        desk.facts.read(*question)
    return asset_bytes(desk.snapshot, job.subject)


def _image(desk: Desk, job: Job) -> bytes:
    from sitegen.render.assets.images import ImageSpec, convert
    from sitegen.sources.tree import digest_of_file

    project = desk.snapshot.project
    desk.facts.read("file", job.subject)
    try:
        data = convert(project.file(job.subject), ImageSpec(*json.loads(job.detail)))
    except ValueError as error:
        raise SiteError(Diagnostic("error", str(error), job.subject)) from None
    project.confirm(job.subject, digest_of_file(project.file(job.subject)))
    return data


def _feed(desk: Desk, job: Job) -> str:
    from sitegen.render.outputs.feeds import render_feed

    return render_feed(desk.facts, desk.page(job), job.detail, job.key)


def _redirect(desk: Desk, job: Job) -> str:
    page = desk.page(job)
    title, url, permalink = (desk.facts.page(page, name) for name in ("title", "url", "permalink"))
    return render_redirect(title, url, permalink, desk.facts.read("front matter", page.id).language)


def _imported(module: str, name: str) -> Maker:
    """The engine, Markdown and Sass are slow to import, and many builds need none of them."""

    def make(desk: Desk, job: Job) -> Made | str:
        maker = _MAKERS[job.kind] = getattr(import_module(f"sitegen.render.outputs.{module}"), name)
        made: Made | str = maker(desk, job)
        return made

    return make


_MAKERS: dict[str, Maker] = {
    "libraries": _imported("pages", "libraries_job"),
    "sass": _imported("stylesheets", "sass_job"),
    "body": _imported("bodies", "body_job"),
    "page": _imported("pages", "page_job"),
    "template": _imported("pages", "template_job"),
    "redirect": _redirect,
    "feed": _feed,
    "sitemap": lambda desk, job: render_sitemap(desk.facts.read("sitemap"), job.key, _address(desk)),
    "robots": lambda desk, job: render_robots(_address(desk)),
    "copy": _copy,
    "stylesheet": lambda desk, job: desk.facts.read("stylesheet", job.key).encode(),
    "asset": _asset,
    "image": _image,
}
