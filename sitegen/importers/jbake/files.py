"""Copies the templates, the assets and the data, all unchanged."""

from sitegen.content.files.names import suffix_of
from sitegen.importers.jbake.project import Project
from sitegen.importers.new_site import NewSite
from sitegen.plugins.jbake.config import GENERATED_TYPES

_OTHER_LANGUAGES = {
    **dict.fromkeys((".gsp", ".groovy", ".gxml", ".tpl"), "Groovy"),
    **dict.fromkeys((".thyme", ".html"), "Thymeleaf"),
    **dict.fromkeys((".jade", ".pug"), "Pug (Jade)"),
    **dict.fromkeys((".pebble", ".peb"), "Pebble"),
}


def import_templates(project: Project, site: NewSite) -> None:
    """Copies the templates, and turns off each generated page whose template is missing."""
    config, files = project.config, project.files("template")
    for page_type in (*config.document_types, *GENERATED_TYPES):
        name, option = config.template(page_type), GENERATED_TYPES.get(page_type)
        if option and not config.is_on(option):
            continue
        if other := _in_another_language(name, files):
            language = _OTHER_LANGUAGES[suffix_of(other)]
            message = (
                f"{files[other]} is a {language} template, and sitegen runs only JBake's FreeMarker ones"
            )
            hint = "write the templates in FreeMarker, name them in jbake.properties, and import again"
            raise project.error(f"template.{page_type}.file", message, hint)
        if option and name not in files:
            project.review(option, f"there is no template {name}, so {option} is turned off")
            project.options[option] = "false"
    for name, path in files.items():
        site.copy(path, f"layouts/{name}")
    site.report.converted("templates", len(files))


def _in_another_language(name: str, files: dict[str, str]) -> str | None:
    """The file that JBake would use for a template's name, if that is not FreeMarker."""
    stem = name.rpartition(".")[0]
    names = [name] if name in files else [stem + suffix for suffix in _OTHER_LANGUAGES]
    return next((each for each in names if each in files and suffix_of(each) in _OTHER_LANGUAGES), None)


def import_assets(project: Project, site: NewSite) -> None:
    """Copies the asset folder."""
    hides = project.config.is_on("asset.ignore")
    for name, path in project.files("asset").items():
        if hides and "/." in f"/{name}":
            site.source.leave_out(path, "a hidden file, and asset.ignore is on")
        elif site.has(f"content/{name}"):
            site.source.leave_out(path, "a file of the content has the same name")
        else:
            site.publish(path, name)
            site.report.converted("static files")


def import_data(project: Project, site: NewSite) -> None:
    """Copies the YAML files of the data folder."""
    for name, path in project.files("data").items():
        if suffix_of(name) in (".yaml", ".yml"):
            site.copy(path, f"data/{name}")
            site.report.converted("data files")
