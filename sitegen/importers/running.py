"""An import from start to end."""

import os
from pathlib import Path

from sitegen.config.options import Progress, no_progress
from sitegen.config.other_generators import foreign_settings
from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.importers.comparing import compare
from sitegen.importers.dry_run import render_in_memory
from sitegen.importers.new_site import NewSite
from sitegen.importers.registry import IMPORTERS, Importer
from sitegen.importers.repairs import repair_pages
from sitegen.importers.report import ImportReport
from sitegen.importers.report_file import REPORT_FILE, as_markdown
from sitegen.importers.source import SourceFolder


def import_folder(
    root: Path,
    destination: Path,
    old_output: Path | None = None,
    generator: str | None = None,
    progress: Progress = no_progress,
) -> ImportReport:
    """Writes the site in `root` to `destination` as a sitegen site. After an error, nothing is written."""
    _check_destination(destination, root, old_output)
    progress("converting", 0, 0)
    site = convert_folder(root, generator)
    report = site.report
    with site.staged(destination) as folder:
        dry_run, report.diagnostics = render_in_memory(folder, progress)
        if dry_run and dry_run.site.settings.theme in ("default", "docs") and dry_run.repeats_a_title:
            site.set("params.move_title", True)
        if old_output and dry_run:
            progress("comparing", 0, 0)
            report.comparison = compare(site, dry_run, old_output)
        site.write(REPORT_FILE, as_markdown(report))
    return report


def convert_folder(root: Path, generator: str | None = None) -> NewSite:
    """The new site, in memory, for the site in `root`."""
    report = ImportReport()
    source = SourceFolder(root, report)
    importer = _choose_importer(source, root, generator)
    report.generator = importer.name
    site = NewSite(source)
    importer.load()(source, site)
    repair_pages(site)
    for path in source.unaccounted():
        report.left_out(path, 0, f"not a part of what {importer.name} publishes, as far as its settings show")
    if not site.has(".gitignore"):
        site.write(".gitignore", "/public/\n")
    return site


def _check_destination(destination: Path, root: Path, old_output: Path | None) -> None:
    real = Path(os.path.realpath(destination))
    for folder, name in ((root, "the original site"), (old_output, "the old output")):
        if folder and real.is_relative_to(os.path.realpath(folder)):
            message = f"this is inside {name}, which is never changed"
            hint = "name a folder outside it, such as ../new-site"
            raise SiteError(Diagnostic("error", message, str(destination), hint=hint))
    try:
        is_taken = os.path.lexists(destination) and (
            not destination.is_dir() or bool(os.listdir(destination))
        )
    except OSError as error:
        raise SiteError(Diagnostic("error", f"cannot read: {error.strerror}", str(destination))) from None
    if is_taken:
        message = "this exists and is not an empty folder, so nothing was imported"
        raise SiteError(Diagnostic("error", message, str(destination), hint="name a new folder"))


def _recognise(source: SourceFolder) -> Importer | None:
    return next((importer for importer in IMPORTERS if importer.recognises(source)), None)


def _choose_importer(source: SourceFolder, root: Path, name: str | None) -> Importer:
    named = (importer for importer in IMPORTERS if name and importer.name.lower() == name.lower())
    if importer := next(named, None) or _recognise(source):
        return importer
    names = sorted(importer.name for importer in IMPORTERS)
    message = f"this has no settings file of {', '.join(names[:-1])} or {names[-1]}"
    hint = "name the folder that holds the site's settings, or name its generator with --from"
    if inner := _site_below(source):
        hint = f"did you mean {root / inner}?"
    elif other := next((each for each in foreign_settings(str(root)) if not each.can_be_imported), None):
        message = f"{other.path} is for {other.generator}, whose sites cannot be imported"
        hint = "start a site with `sitegen new site`, and copy the Markdown into its content/"
    raise SiteError(Diagnostic("error", message, str(root), hint=hint))


def _site_below(source: SourceFolder) -> str | None:
    """The first folder that holds a site. A repository often keeps one in docs/ or site/."""
    folders = dict.fromkeys(path.partition("/")[0] for path in source.files() if path.count("/") == 1)
    return next(
        (each for each in folders if _recognise(SourceFolder(source.root / each, source.report))), None
    )
