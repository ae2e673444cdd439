"""One build, up to the point where it is known whether anything has to be rendered."""

import os
from collections.abc import Collection

from sitegen.pipeline.clock import clock_face, publishing_time, site_time
from sitegen.pipeline.loading import Changes, Sources, load
from sitegen.pipeline.output.manifest import read_manifest
from sitegen.pipeline.output.publishing import Survey, survey
from sitegen.pipeline.report import Report
from sitegen.pipeline.run import Run, Summary
from sitegen.render.dependencies.dependency import fingerprint
from sitegen.sources.discovery import discover, rediscover
from sitegen.sources.tree import external_version


def build_site(run: Run, changed: Collection[str] | None) -> Report:
    with run.step("discover"):
        found = _discover(run, changed)
    with run.step("load"):
        changes, last = _load(run, found)
    with run.step("survey"):
        expected, outputs = _survey(run, trusting=changed is not None)
    is_settled = last and last.clock == clock_face(site_time(), run.setup.settings.zone, last.clock)
    if last and any(external_version(run.setup.root, path) != was for path, was in last.external.items()):
        is_settled = False
    if last and is_settled and not (changes.edited or outputs.spoilt) and expected is not None:
        return _unchanged(run, last, expected, outputs)

    from sitegen.pipeline.update import update_site

    return update_site(run, changes, last, outputs)


def _discover(run: Run, changed: Collection[str] | None) -> dict[str, str]:
    setup, options, memory = run.setup, run.options, run.memory
    site = (setup.settings, setup.settings.lines, setup.layers, setup.theme_params, setup.plugin_reads)
    key = fingerprint((site, options.drafts, options.future, not setup.output))
    if changed is not None and memory.found and memory.setup == key:
        memory.found = rediscover(setup, memory.found, changed)
    else:
        memory.found = discover(setup)
    if memory.setup != key:
        memory.setup, memory.index, memory.templates = key, None, None
    run.diagnostics += memory.found.diagnostics
    return memory.found.signatures


def _load(run: Run, found: dict[str, str]) -> tuple[Changes, Summary | None]:
    """Also gives the last build's summary, if the site still has that build's shape."""
    memory, cache = run.memory, run.cache
    last = Summary.stored_in(cache)
    changes = load(
        run.setup, found, memory.sources or Sources(*cache.sources()), cache, run.options.jobs, run.progress
    )
    memory.sources = changes.sources
    declared = tuple(f"{path}/" for path in run.setup.plugin_reads)
    feeds_a_plugin = any(f"{path}/".startswith(declared) for path in changes.edited)
    is_due = last is not None and last.next_due is not None and last.next_due <= publishing_time()
    if not last or changes.reshaped or feeds_a_plugin or is_due or last.setup != memory.setup:
        last = memory.index = None
    if changes.edited or not last:
        cache.set_note("summary", None)
    if changes.needs_saving or not last:
        run.commit()
    return changes, last


def _survey(run: Run, trusting: bool) -> tuple[list[str] | None, Survey]:
    """Also gives the outputs, if the manifest lists just those. Nobody else writes to a preview."""
    if trusting and not run.setup.output and run.memory.states and os.path.isdir(run.output):
        return None, Survey(set(), {})
    expected = run.cache.outputs()
    keys = [row[0] for row in expected]
    return keys if read_manifest(run.output) == set(keys) else None, survey(run.output, expected)


def _unchanged(run: Run, last: Summary, files: list[str], outputs: Survey) -> Report:
    if outputs.signatures:
        run.cache.save_signatures(outputs.signatures)
        run.commit()
        run.memory.states = None
    run.memory.external = tuple(last.external)
    kept = () if run.is_failing(last.diagnostics) else tuple(files)
    run.diagnostics += last.diagnostics
    return Report(
        kept=kept, drafts=last.drafts, future=last.future, expired=last.expired, next_due=last.next_due
    )
