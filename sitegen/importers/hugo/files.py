"""Carries over what is not a page: static files, assets, data and translated strings."""

from collections.abc import Iterator, Mapping
from posixpath import join, splitext

from sitegen.importers.hugo.config import Config, Mount, entry
from sitegen.importers.new_site import NewSite
from sitegen.importers.serializing import to_yaml
from sitegen.importers.values import as_list

_DATA_SUFFIXES = (".yaml", ".yml", ".toml", ".json")
# Hugo compiles these only when a layout asks it to.
_COMPILED = (".scss", ".sass", ".ts", ".tsx", ".jsx")


def convert_files(config: Config, site: NewSite) -> None:
    """Copies the files, with the site's own over those of its themes."""
    static = dict(_files(config, "static", with_themes=True))
    for name, origin in _files(config, "assets"):
        if name.endswith(_COMPILED):
            site.copy(origin, f"unconverted/{origin}")
            site.report.left_out(origin, 0, "kept in unconverted/: it was compiled for the old layouts")
        else:
            static.setdefault(name, origin)
    for name, origin in static.items():
        site.publish(origin, name)
    site.report.converted("static files", len(static))
    for name, origin in dict(_files(config, "data", with_themes=True)).items():
        if name.endswith((*_DATA_SUFFIXES, ".csv")):
            site.copy(origin, f"data/{name}")
            site.report.converted("data files")
    for name, origin in _files(config, "i18n"):
        if name.endswith(_DATA_SUFFIXES) and (strings := _strings(site.source.read_data(origin))):
            site.write(f"i18n/{splitext(name)[0]}.yaml", to_yaml(strings), origin)


def report_layouts(config: Config, site: NewSite) -> None:
    """Says that the layouts and the themes are replaced."""
    reason = f"layouts are not translated: the site has the bundled theme '{site.settings['theme']}'"
    for mount in config.mounts("layouts"):
        for path in site.source.files(mount.folder):
            if "/_markup/" in path:
                site.report.needs_review(
                    path, 0, "if it is needed, rewrite it as a hook in layouts/_markdown/"
                )
        site.source.leave_out(mount.folder, reason)
    for folder in config.theme_folders():
        site.source.leave_out(folder, reason)
    if config.get("theme") or config.get("module.imports"):
        site.report.left_out(*config.place("theme" if config.get("theme") else "module"), reason)


def report_outer_folders(config: Config, site: NewSite) -> None:
    """Names each folder of the configuration that is outside the site, and so is not read."""
    for component in ("content", "static", "assets", "data", "i18n", "layouts"):
        for mount in config.mounts(component):
            if site.source.is_outside(mount.folder):
                key = "module" if config.get("module.mounts") else config.folder_key(component)
                message = f"copy '{mount.folder}' into the site and import again: nothing outside it is read"
                site.report.needs_review(*config.place(key), message)


def _files(config: Config, component: str, with_themes: bool = False) -> Iterator[tuple[str, str]]:
    """Each file's name and its path in the original. A later one wins."""
    themes = [Mount(f"{folder}/{component}") for folder in reversed(config.theme_folders()) if with_themes]
    for mount in (*themes, *config.mounts(component)):
        if config.source.is_file(mount.folder):
            yield mount.below, mount.folder
        for path in config.source.files(mount.folder):
            yield join(mount.below, path.removeprefix(f"{mount.folder}/")), path


def _strings(written: object) -> dict[str, str]:
    """The words of an i18n file, each in its plural form if it has several."""
    if not isinstance(written, Mapping):
        written = {str(entry(item, "id")): entry(item, "translation") for item in as_list(written)}
    forms = {key: entry(value, "other") or value for key, value in written.items()}
    return {key: text for key, text in forms.items() if isinstance(text, str) and "{{" not in text}
