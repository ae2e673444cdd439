"""Lists the jobs of a site, and settles which source gets each output."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from engine.host import names_script
from sitegen.content.files.names import SASS_SUFFIXES, loose, suffix_of
from sitegen.diagnostics import Diagnostic, Warn, warning
from sitegen.model.links import resolve_link
from sitegen.model.lists.choosing import listing_mistakes
from sitegen.model.lists.feeds import feed_paths
from sitegen.model.lists.pagination import is_paged, paginate
from sitegen.model.lists.sitemap import sitemap_files
from sitegen.model.page import LIST_KINDS, Page
from sitegen.model.site import Site
from sitegen.model.urls import EXTERNAL, clean_path, output_of
from sitegen.model.visibility import is_in_drafts
from sitegen.render.assets.sass_sources import has_css_twin, is_entry_point
from sitegen.render.assets.urls import copy_job, css_name
from sitegen.render.job import LIBRARIES, TYPOS, Job, body_job, sass_job
from sitegen.render.snapshot import page_size
from sitegen.sources.tree import SourceTree

Jobs = dict[str, Job]
_RENAME = "rename one, or give it another url or slug"


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """The jobs that a site is known to have before any of them runs."""

    sass: Jobs  # by the name of the CSS; by its own name, for a file that is only compared with its CSS
    bodies: Jobs  # by the page's id
    outputs: Jobs  # by key
    checks: list[Job]  # they make nothing, and only warn

    @property
    def preparations(self) -> list[Job]:
        """They run first, and in the main process, so that every worker starts with what they make."""
        return [LIBRARIES, *self.sass.values()]

    def has(self, job: Job) -> bool:
        return job in (
            self.outputs.get(job.key),
            self.bodies.get(job.subject),
            self.sass.get(job.detail),
            LIBRARIES,
            *self.checks,
        )

    @cached_property
    def stylesheets(self) -> list[str]:
        return [key for key in self.outputs if key.endswith(".css")]

    @cached_property
    def copied(self) -> dict[str, str]:
        """The source of each output that is a copy, with or without its location data."""
        return {job.key: job.subject for job in self.outputs.values() if job.kind in ("copy", "image")}


class _Outputs:
    """Which job has each output. Names that only some file systems tell apart count as one."""

    def __init__(self, site: Site, report: Warn) -> None:
        self.jobs: Jobs = {}
        self._site, self._report = site, report
        self._files: dict[str, Job] = {}
        self._folders: dict[str, Job] = {}

    def require(self, job: Job) -> None:
        """Takes the output, or reports the collision."""
        if other := self.offer(job):
            self._report(self._collision(other, job))

    def redirect(self, job: Job) -> None:
        """Sites from other generators have aliases that meet each other or a list. No text is lost by it."""
        if other := self.offer(job):
            collision = self._collision(other, job)
            if other.kind == "redirect" or (other.kind == "page" and self._kind(other) != "page"):
                collision = collision._replace(hint="this alias is left out; remove it").as_warning(
                    "alias-collision"
                )
            self._report(collision)

    def continue_list(self, job: Job) -> None:
        if other := self.offer(job):
            message = f"this takes the place of page {job.detail} of the list {job.subject}"
            self._report(warning("list-collision", message, other.subject, hint=_RENAME))

    def _kind(self, job: Job) -> str:
        return self._site.pages[job.subject].kind

    def offer(self, job: Job) -> Job | None:
        """Takes the output if it is free; else gives the job that is in the way."""
        name = folder = loose(job.key)
        if other := self._files.get(name) or self._folders.get(name):
            return other
        new_folders = []
        while (folder := folder.rpartition("/")[0]) and folder not in self._folders:
            if folder in self._files:
                return self._files[folder]
            new_folders.append(folder)
        for folder in new_folders:
            self._folders[folder] = job
        self._files[name] = self.jobs[job.key] = job
        return None

    def _collision(self, first: Job, second: Job) -> Diagnostic:
        one, other = (
            f"{'a redirect in' if job.detail else 'an alias of'} {job.subject}"
            if job.kind == "redirect"
            else job.subject
            for job in (first, second)
        )
        if first.key == second.key:
            message = f"{one} and {other} would both be written to {first.key}"
        else:
            how = (
                "differ only in letter case or accents"
                if loose(first.key) == loose(second.key)
                else "need one name for a file and a folder"
            )
            message = f"{one} and {other} would be written to {first.key} and {second.key}, which {how}"
        hint = _RENAME
        if first.kind == second.kind == "page" and all(
            self._site.pages[job.subject].date for job in (first, second)
        ):
            hint += "; or put dates in the URLs, with a permalink such as /:year/:month/:slug/"
        entry = self._site.entries.get(second.subject)
        if entry is None:
            return Diagnostic("error", message, second.subject, hint=hint)
        key = "aliases" if second.kind == "redirect" else "url" if "url" in entry.record.lines else "slug"
        return entry.diagnostic("error", key, message, hint)


def plan(sources: SourceTree, site: Site, report: Warn) -> Plan:
    """What the user wrote must not collide. The theme's files and generated outputs give way to it."""
    outputs = _Outputs(site, report)
    sass: Jobs = {}
    moved = {job.key: job for job in _moved_jobs(site, report)}
    for job in _page_jobs(site, written=True):
        if job.key not in moved or site.pages[job.subject].kind not in LIST_KINDS:
            outputs.require(job)
    for job in moved.values():
        outputs.require(job)
    for source, path in site.files.items():
        if source not in site.on_demand:
            outputs.require(copy_job(path[1:], source, site.settings.images))
    for name in sources.names("", "static"):
        if site.selection.drafts or not is_in_drafts(f"/{name}"):
            _add_static(sources, name, "", outputs, sass)
    for job in _redirect_jobs(site, report):
        outputs.redirect(job)
    for layer in sources.layers[1:]:
        for name in sources.names(layer, "static"):
            _add_static(sources, name, layer, outputs, sass)
    listings = (page for page in site.rendered if isinstance(page.meta.get("paginate"), dict))
    for mistake in dict.fromkeys(each for page in listings for each in listing_mistakes(site, page)):
        report(mistake)
    for job in [*_page_jobs(site, written=False), *_generated_jobs(sources, site)]:
        is_later_page = job.kind == "page" and bool(job.detail)
        (outputs.continue_list if is_later_page else outputs.offer)(job)
    bodies = {page.id: body_job(page.id) for page in site.pages.values() if page.has_body}
    has_templates = sources.names("", "layouts") or sources.names("", "macros")
    return Plan(sass, bodies, outputs.jobs, [TYPOS] if has_templates else [])


def _page_jobs(site: Site, written: bool) -> Iterator[Job]:
    for page in site.rendered:
        if (page.id in site.entries) == written:
            yield Job(output_of(page.path), "template" if page.kind == "file" else "page", page.id)


def _add_static(sources: SourceTree, name: str, layer: str, outputs: _Outputs, sass: Jobs) -> None:
    source = f"{layer}static/{name}"
    is_sass = suffix_of(name) in SASS_SUFFIXES
    if is_sass and not is_entry_point(sources, layer, name):
        return
    if is_sass and not layer and has_css_twin(sources, name):
        sass[name] = sass_job(name, name)
        return
    job = (
        Job(css_name(name), "stylesheet", source)
        if is_sass
        else copy_job(name, source, sources.settings.images)
    )
    (outputs.offer if layer else outputs.require)(job)
    if is_sass and outputs.jobs.get(job.key) is job:
        sass[job.key] = sass_job(name, job.key)


def _moved_jobs(site: Site, report: Warn) -> Iterator[Job]:
    """The jobs of the `redirects` setting, whose detail is the target. One may take a list's place."""
    settings = site.settings
    for old, target in settings.redirects.items():
        key = f"redirects.{old}"
        try:
            path = clean_path(old)
        except ValueError as error:
            report(settings.error(key, f"cannot redirect '{old}': {error}"))
            continue
        link = resolve_link(site, {}, site.editions[settings.language].home, target)
        if link.problem:
            report(settings.error(key, link.problem).as_warning("broken-link"))
        if link.url == site.address.url(path):
            report(settings.error(key, f"the redirect from '{old}' leads to itself"))
        elif (scheme := EXTERNAL.match(re.sub(r"[\x00-\x20]", "", link.url))) and names_script(scheme[0]):
            report(settings.error(key, f"the redirect from '{old}' would run a script; give it a page's URL"))
        else:
            yield Job(output_of(path), "redirect", settings.path, target)


def _redirect_jobs(site: Site, report: Warn) -> Iterator[Job]:
    for page in site.rendered:
        if "aliases" in page.meta and page.id in site.entries:
            outputs = {loose(output): output for output in _alias_outputs(site, page, report)}
            outputs.pop(loose(output_of(page.path)), None)
            yield from (Job(output, "redirect", page.id) for output in outputs.values())


def _alias_outputs(site: Site, page: Page, report: Warn) -> Iterator[str]:
    for alias in page.meta["aliases"]:
        try:
            yield output_of(clean_path(alias))
        except ValueError as error:
            report(
                site.entries[page.id].diagnostic(
                    "error", "aliases", f"cannot use '{alias}' as an alias: {error}"
                )
            )


def _generated_jobs(sources: SourceTree, site: Site) -> Iterator[Job]:
    for page in site.rendered:
        if is_paged(page.kind, page.meta):
            pagination = paginate(site, page, page_size(sources))
            for number in range(2, pagination.total + 1):
                yield Job(output_of(pagination.path(number)), "page", page.id, str(number))
            if site.settings.pagination.redirect_first:
                yield Job(output_of(pagination.numbered_path(1)), "redirect", page.id)
        if page.kind != "page":
            for name, path in feed_paths(site, page).items():
                yield Job(path[1:], "feed", page.id, name)
    if site.model:
        return
    for output, language in sitemap_files(site):
        yield Job(output, "sitemap", detail=language)
    yield Job("robots.txt", "robots")
