"""An import from start to end."""

import os
from pathlib import Path

from sitegen.diagnostics import Diagnostic, SiteError
from sitegen.importers.new_site import NewSite
from sitegen.importers.registry import IMPORTERS, Importer
from sitegen.importers.report import ImportReport
from sitegen.importers.source import SourceFolder


def import_folder(root: Path, destination: Path) -> ImportReport:
    """Writes the site in `root` to `destination` as a sitegen site."""
    source = SourceFolder(root, ImportReport())
    _check_destination(source, destination)
    site = NewSite(source)
    _recognise(source, root).load()(source, site)
    for path in source.unaccounted():
        site.report.left_out(path, 0, "not a part of the site's content")
    with site.staged(destination):
        return site.report


def _check_destination(source: SourceFolder, destination: Path) -> None:
    if Path(os.path.realpath(destination)).is_relative_to(source.root):
        message = "this is inside the original site, which is never changed"
        raise SiteError(Diagnostic("error", message, str(destination), hint="name a folder beside it"))
    if os.path.lexists(destination) and (not destination.is_dir() or os.listdir(destination)):
        message = "this exists and is not an empty folder, so nothing was imported"
        raise SiteError(Diagnostic("error", message, str(destination), hint="name a new folder"))


def _recognise(source: SourceFolder, root: Path) -> Importer:
    for importer in IMPORTERS:
        if importer.recognises(source):
            return importer
    raise SiteError(Diagnostic("error", "this is not the folder of a site that can be imported", str(root)))
