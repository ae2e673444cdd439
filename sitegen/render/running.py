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
from sitegen.render.context import JobContext
from sitegen.render.job import Copy, Job, Made, Outcome
from sitegen.render.outputs.redirects import render_redirect
from sitegen.render.outputs.sitemap import render_robots, render_sitemap

Maker = Callable[[JobContext, Job], Made | str]
# A layout that runs into a limit may take seconds of processor time to do so, and would on every page.
_SLOW_FAILURE, _PATIENCE = 0.5, 2.0
_GAVE_UP = Diagnostic(
    "error", "the rest of the site was not rendered, because its errors take so long to reach"
)


def run_job(context: JobContext, job: Job) -> Outcome:
    if context.wasted_seconds > _PATIENCE:
        return Outcome(None, [_GAVE_UP], set(), [])
    made: Made | None = None
    start = time.thread_time()
    try:
        result = _MAKERS[job.kind](context, job)
        made = _finish(context, job, result) if isinstance(result, str) else result
    except SiteError as error:
        context.diagnostics += error.diagnostics
        if (seconds := time.thread_time() - start) > _SLOW_FAILURE:
            context.wasted_seconds += seconds
    # A field that a template assigned is noted as the empty line.
    context.facts.reads.discard("")
    outcome = Outcome(
        made, [*dict.fromkeys(context.diagnostics)], context.facts.reads.copy(), sorted({*context.requests})
    )
    context.clear()
    return outcome


def _finish(context: JobContext, job: Job, text: str) -> bytes:
    suffix = suffix_of(job.key)
    for plugin in context.snapshot.plugins:
        for change in (change for wanted, change in plugin.filters if wanted == suffix):
            from sitegen.plugins.loading import blame

            context.facts.read("plugin", plugin.name)
            with blame(context.snapshot.sources.root, plugin.name):
                text = change(text, job.key)
                if not isinstance(text, str):
                    raise TypeError(f"a filter must return text, not {type(text).__name__}")
    if suffix in HTML_SUFFIXES and context.facts.read("setting", "minify"):
        from sitegen.render.outputs.minify import minify

        url = _address(context).url(f"/{job.key}")
        text = minify(text, lambda href: context.facts.read("preformatted", absolute_url(url, href)))
    return text.encode("utf-8", "replace")


def _address(context: JobContext) -> Address:
    return Address.of(context.facts.read("setting", "base_url"))


def _copy(context: JobContext, job: Job) -> Copy:
    context.facts.read("file", job.subject)
    return Copy(job.subject)


def _asset(context: JobContext, job: Job) -> bytes:
    for question in (("static", job.subject), ("stylesheet", job.subject), ("setting", "base_url")):
        context.facts.read(*question)
    return asset_bytes(context.snapshot, job.subject)


def _image(context: JobContext, job: Job) -> bytes:
    from sitegen.render.assets.images import ImageSpec, convert
    from sitegen.sources.tree import digest_of_file

    sources = context.snapshot.sources
    context.facts.read("file", job.subject)
    try:
        data = convert(sources.file(job.subject), ImageSpec(*json.loads(job.detail)))
    except ValueError as error:
        raise SiteError(Diagnostic("error", str(error), job.subject)) from None
    sources.confirm(job.subject, digest_of_file(sources.file(job.subject)))
    return data


def _feed(context: JobContext, job: Job) -> str:
    from sitegen.render.outputs.feeds import render_feed

    return render_feed(context.facts, context.page(job), job.detail, job.key)


def _redirect(context: JobContext, job: Job) -> str:
    page = context.page(job)
    title, url, permalink = (context.facts.page(page, name) for name in ("title", "url", "permalink"))
    return render_redirect(title, url, permalink, context.facts.read("front matter", page.id).language)


def _imported(module: str, name: str) -> Maker:
    """The engine, Markdown and Sass are slow to import, and many builds need none of them."""

    def make(context: JobContext, job: Job) -> Made | str:
        maker = _MAKERS[job.kind] = getattr(import_module(f"sitegen.render.outputs.{module}"), name)
        made: Made | str = maker(context, job)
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
    "sitemap": lambda context, job: render_sitemap(context.facts.read("sitemap"), job.key, _address(context)),
    "robots": lambda context, job: render_robots(_address(context)),
    "copy": _copy,
    "stylesheet": lambda context, job: context.facts.read("stylesheet", job.key).encode(),
    "asset": _asset,
    "image": _image,
}
