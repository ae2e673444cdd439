"""Imports a JBake site with its own templates, which the plugin `sitegen.jbake` runs unchanged."""

from sitegen.importers.jbake.files import import_assets, import_data, import_templates
from sitegen.importers.jbake.pages import import_content
from sitegen.importers.jbake.project import read_project
from sitegen.importers.jbake.settings import import_settings
from sitegen.importers.jbake.styles import import_sass
from sitegen.importers.new_site import NewSite
from sitegen.importers.source import SourceFolder


def import_site(source: SourceFolder, site: NewSite) -> None:
    """Fills the new site from jbake.properties and the folders that it names."""
    project = read_project(source)
    import_templates(project, site)
    import_settings(project, site)
    import_content(project, site)
    import_assets(project, site)
    import_sass(site)
    import_data(project, site)
