"""The rest of a build that has work to do: index, plan, render, write."""

import os
import shutil
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager

from sitegen.diagnostics import Diagnostic
from sitegen.model.tree import Selection
from sitegen.pipeline.cache.store import StoredProducts
from sitegen.pipeline.clock import clock_face, publishing_time, site_time
from sitegen.pipeline.index import Index, Inputs, index, plugin_pages
from sitegen.pipeline.loading import Changes
from sitegen.pipeline.output import renaming
from sitegen.pipeline.output.manifest import read_manifest
from sitegen.pipeline.output.publishing import Survey, publish
from sitegen.pipeline.output.staging import Staging
from sitegen.pipeline.report import Report, gathered
from sitegen.pipeline.run import Run, Summary
from sitegen.pipeline.runner import JobRunner, take_snapshot
from sitegen.pipeline.scheduler import Rendering
from sitegen.pipeline.workers import Pool
from sitegen.render.dependencies.dependency import mention
from sitegen.render.dependencies.queries import ABOUT_OTHER_FILES
from sitegen.render.templates.environment import TemplateEnvironment
from sitegen.sources.discovery import mark_if_among_sources
from sitegen.sources.signatures import signature_of
from sitegen.sources.tree import SourceTree


def update_site(run: Run, changes: Changes, last: Summary | None, outputs: Survey) -> Report:
    setup = run.setup
    sources = SourceTree(
        setup.root,
        setup.settings,
        setup.layers,
        setup.theme_params,
        not setup.output,
        changes.sources.digests,
    )
    with run.step("index"):
        indexed = run.memory.index = run.memory.index or _index(run, sources)
    suspects = _suspects(indexed, changes, last) if last else None
    listed = read_manifest(run.output)
    owned = _owned_by_cache(run, outputs) if listed is None else listed
    with _rendering(run, sources, indexed, suspects, outputs.spoilt) as rendering:
        _render(run, rendering, indexed)
        diagnostics = [*indexed.diagnostics, *gathered(rendering.diagnostics())]
        if run.is_failing(diagnostics):
            run.diagnostics += diagnostics
            return Report(rendered=tuple(rendering.ran))
        if setup.settings.search and setup.output:
            with run.step("search"):
                rendering.index_search(run.output, run.workspace.staging + "-search")
        run.diagnostics += diagnostics
        with run.step("write"):
            files, removed = _write(run, rendering, owned, listed)
        with run.step("save"):
            summary = _save(run, rendering, indexed, diagnostics, outputs, last)
    written = tuple(sorted(rendering.staged))
    return Report(
        written,
        tuple(sorted(files.difference(written))),
        tuple(removed),
        drafts=summary.drafts,
        future=summary.future,
        expired=summary.expired,
        next_due=summary.next_due,
        rendered=tuple(rendering.ran),
    )


def _index(run: Run, sources: SourceTree) -> Index:
    records, diagnostics = {}, list[Diagnostic]()
    for path, record, found in run.cache.records():
        diagnostics += found
        if record:
            records[path] = record
    extra = list(plugin_pages(sources, run.setup.plugins, diagnostics.append))
    selection = Selection(run.options.drafts, run.options.future, publishing_time())
    return index(sources, Inputs(records, extra, selection), diagnostics)


def _suspects(indexed: Index, changes: Changes, last: Summary) -> set[str]:
    """The site has its old shape, so only reads of the edited files, or of the clock, can have changed."""
    words = changes.edited | ({"time"} if last.clock else set())
    if last.external:
        words.add("external file")
    if not changes.edited <= indexed.inputs.records.keys():
        words.update(ABOUT_OTHER_FILES)
    return set(map(mention, words))


def _owned_by_cache(run: Run, outputs: Survey) -> set[str]:
    """What is provably ours if the manifest is lost: outputs that still have the bytes that we wrote."""
    return {key for key, _, _ in run.cache.outputs()} - outputs.spoilt


@contextmanager
def _rendering(
    run: Run, sources: SourceTree, indexed: Index, suspects: set[str] | None, spoilt: set[str]
) -> Iterator[Rendering]:
    memory, workspace = run.memory, run.workspace
    if not (memory.templates and memory.templates.suits(sources)):
        memory.templates = TemplateEnvironment(sources)
    # Until the build succeeds, these states run ahead of the cache's.
    states, memory.states = memory.states or run.cache.states(), None
    snapshot = take_snapshot(
        indexed, memory.templates, sources, run.setup.plugins, site_time(), workspace.database
    )
    assert isinstance(snapshot.products, StoredProducts)
    with _staging(run) as staging, closing(snapshot.products):
        workshop = JobRunner(
            snapshot, indexed.inputs, workspace.database, staging, run.cache.bases(), run.options.profile
        )
        with Pool(workshop, run.options.jobs) as pool:
            yield Rendering(workshop, pool, run.cache, states, suspects, spoilt, run.progress)


@contextmanager
def _staging(run: Run) -> Iterator[Staging]:
    workspace = run.workspace
    spares = workspace.spares if run.setup.output else ""
    folders = [workspace.staging, workspace.staging + "-search"]
    for folder in folders:
        renaming.remove_tree(folder)
        os.mkdir(folder)
    if spares:
        os.makedirs(spares, exist_ok=True)
    try:
        yield Staging(workspace.staging, spares, run.output if os.path.isdir(run.output) else "")
    finally:
        for folder in folders:
            shutil.rmtree(folder, ignore_errors=True)


def _render(run: Run, rendering: Rendering, indexed: Index) -> None:
    run.cache.set_note("summary", None)
    with run.step("prepare"):
        rendering.prepare(indexed.plan)
        run.commit()
    with run.step("Markdown"):
        rendering.render_bodies(indexed.plan)
        run.commit()
    with run.step("pages"):
        rendering.render_outputs(indexed.plan)
    with run.step("assets"):
        rendering.render_requests(indexed.plan)
    run.timings.update((key, microseconds / 1e6) for key, microseconds in rendering.timings.items())


def _write(
    run: Run, rendering: Rendering, owned: set[str], listed: set[str] | None
) -> tuple[set[str], list[str]]:
    files = {key for key in rendering.planned if key[0] != "/"}
    if listed is None and not run.setup.output:
        owned |= files
    removed = publish(run.output, run.workspace.staging, rendering.staged, files, owned, listed)
    mark_if_among_sources(run.setup)
    return files, removed


def _save(
    run: Run,
    rendering: Rendering,
    indexed: Index,
    diagnostics: list[Diagnostic],
    outputs: Survey,
    last: Summary | None,
) -> Summary:
    fresh = rendering.staged.union(key for key in rendering.ran if key[0] != "/")
    rendering.save(outputs.signatures | {key: signature_of(f"{run.output}/{key}") for key in fresh})
    counts = Counter(skip.reason for skip in indexed.site.skipped.values())
    skipped = counts["draft"], counts["future"], counts["expired"]
    clock = clock_face(rendering.time, run.setup.settings.zone, rendering.precisions_read(last is None))
    external = rendering.external_files()
    run.memory.external = tuple(external)
    summary = Summary(run.memory.setup, diagnostics, *skipped, indexed.site.next_due, clock, external)
    run.cache.set_note("summary", summary)
    run.commit()
    run.memory.states = rendering.states
    if run.setup.settings.search and not run.setup.output:
        run.memory.searchable = rendering.searchable()
    return summary
