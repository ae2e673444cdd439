"""The tables that the check of one file needs of the whole site. They are made once for each index."""

from collections.abc import Hashable
from functools import cached_property

from sitegen.authoring.checks.vocabulary import Vocabulary
from sitegen.diagnostics import Diagnostic
from sitegen.model.entries import Entry
from sitegen.model.page import Page
from sitegen.pipeline.pipeline import Pipeline
from sitegen.render.job import Job


class SiteLookup:
    """A site's pages by their source, and its vocabulary. It lasts while the pipeline has the same index."""

    def __init__(self, pipeline: Pipeline) -> None:
        self.index = pipeline.index
        self.site = self.index.site
        self.vocabulary = Vocabulary(pipeline)

    @cached_property
    def entries(self) -> dict[str, Entry]:
        """The entries by their source. Of the pages that one source stands for, this has the first."""
        return {each.source: each for each in reversed(self.site.entries.values()) if each.source}

    @cached_property
    def templated(self) -> list[Entry]:
        """The pages that are templates, and so may define variables and macros for others."""
        pages = self.site.pages
        return [
            each
            for each in self.entries.values()
            if each.is_template or (each.id in pages and pages[each.id].meta.get("vtl"))
        ]

    @cached_property
    def jobs(self) -> dict[str, list[Job]]:
        """The jobs that render pages, by the pages' source. That is "" for a page that has none."""
        found: dict[str, list[Job]] = {}
        for job in self.index.plan.outputs.values():
            if job.kind in ("page", "template"):
                found.setdefault(self.site.pages[job.subject].source, []).append(job)
        return found

    @cached_property
    def typical(self) -> list[tuple[Page, Job]]:
        """One page of each kind, section, layout and set of keys. Those with the most keys are first."""
        found: dict[Hashable, tuple[Page, Job]] = {}
        for job in (job for jobs in self.jobs.values() for job in jobs if not job.detail):
            page = self.site.pages[job.subject]
            shape = (page.kind, page.section, page.meta.get("layout"), frozenset(page.meta))
            found.setdefault(shape, (page, job))
        return sorted(found.values(), key=lambda each: (each[0].kind != "page", -len(each[0].meta)))

    @cached_property
    def by_source(self) -> dict[str, str]:
        """What a link may name by its source, each with its title if it has one."""
        pages = {page.source: page.title for page in self.site.rendered if page.source}
        return pages | dict.fromkeys(self.site.files, "")

    @cached_property
    def by_path(self) -> dict[str, str]:
        """What a link may name by its path in the site, each with its title if it has one."""
        pages = {page.path: page.title for page in self.site.rendered}
        return pages | {f"/{key}": "" for key in self.index.plan.copied}

    def page_of(self, source: str) -> Page | None:
        entry = self.entries.get(source)
        return self.site.pages.get(entry.id) if entry else None

    def diagnostics_of(self, path: str) -> list[Diagnostic]:
        return [each for each in self.index.diagnostics if each.path == path]
