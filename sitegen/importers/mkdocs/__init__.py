"""Imports an MkDocs site onto the docs theme."""

from sitegen.importers.mkdocs.config import read_config
from sitegen.importers.mkdocs.docs import import_docs
from sitegen.importers.mkdocs.extensions import import_extensions
from sitegen.importers.mkdocs.files import find_files
from sitegen.importers.mkdocs.navigation import import_navigation
from sitegen.importers.mkdocs.redirects import import_redirects
from sitegen.importers.mkdocs.settings import import_settings, report_unused
from sitegen.importers.mkdocs.theme import import_theme
from sitegen.importers.new_site import NewSite
from sitegen.importers.source import SourceFolder


def import_site(source: SourceFolder, site: NewSite) -> None:
    """Fills the new site from mkdocs.yml and the docs folder."""
    config = read_config(source)
    files = find_files(config)
    import_settings(config, site)
    import_extensions(config, site)
    titles = import_navigation(config, files, site)
    import_docs(config, files, titles, site)
    import_theme(config, files, site)
    import_redirects(config, files, site)
    report_unused(config)
