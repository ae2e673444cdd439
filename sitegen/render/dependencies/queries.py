"""The table of all that a job can read about the site.

A job's result stands for as long as each of its queries gets the same answer.
"""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Concatenate, Generic, NamedTuple, ParamSpec, TypeVar

from engine import Engine
from sitegen.content.dates.timestamps import iso_stamp
from sitegen.content.encodings.decoding import decode
from sitegen.content.files.opening import read_bytes
from sitegen.diagnostics import Diagnostic
from sitegen.model.links import Link, resolve_link
from sitegen.model.lists.feeds import feed_pages
from sitegen.model.lists.sitemap import sitemap_pages
from sitegen.model.mentions import name_of
from sitegen.model.page import Page
from sitegen.plugins.api import Additions
from sitegen.plugins.models import Model
from sitegen.render.assets import preformatted, sass_sources, urls
from sitegen.render.dependencies import fields, inputs
from sitegen.render.dependencies.dependency import Dependency
from sitegen.render.dependencies.inputs import ANYTHING, ASSETS, SETUP, STRUCTURE, TEMPLATES, Input
from sitegen.render.dependencies.script_values import ScriptValue, find_script_values
from sitegen.render.snapshot import Snapshot
from sitegen.render.templates.hooks import find_bundled_hook, find_hooks
from sitegen.sources.hashing import digest_of
from sitegen.sources.tree import SourceFile

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Query(Generic[Arguments, Answer]):
    """One kind of dependency. Its arguments are strings, so that they can be stored."""

    name: str
    answer: Callable[Concatenate[Snapshot, Arguments], Answer]
    # How `explain` names it: {0} and {1} are the arguments, and {page} is the page whose id is the first.
    description: str
    # What can change the answer, apart from the setup.
    changes_with: Input | Callable[..., Input]
    # What is fingerprinted in place of an answer that is large, or is not plain data.
    version: Callable[..., object] | None

    def input(self, arguments: Sequence[str]) -> Input:
        return self.changes_with if isinstance(self.changes_with, str) else self.changes_with(*arguments)

    def arguments_in(self, dependencies: Iterable[Dependency]) -> list[tuple[str, ...]]:
        """The arguments with which a job made this query."""
        return [each.arguments for each in dependencies if each.query == self.name]


QUERIES: dict[str, Query[..., Any]] = {}


def query(
    description: str,
    changes_with: Input | Callable[..., Input] = STRUCTURE,
    version: Callable[..., object] | None = None,
) -> Callable[[Callable[Concatenate[Snapshot, Arguments], Answer]], Query[Arguments, Answer]]:
    """Adds the function below it to the table."""

    def declare(answer: Callable[Concatenate[Snapshot, Arguments], Answer]) -> Query[Arguments, Answer]:
        declared = Query(answer.__name__, answer, description, changes_with, version)
        QUERIES[declared.name] = declared
        return declared

    return declare


# The site


@query("the setting {0}", SETUP)
def setting(snapshot: Snapshot, name: str) -> Any:
    return getattr(snapshot.site.settings, name)


@query("$site.{1}")
def site_field(snapshot: Snapshot, language: str, name: str) -> Any:
    return fields.SITE_FIELDS[name](snapshot, snapshot.site.editions[language])


@query("the data {0}")
def data(snapshot: Snapshot, name: str) -> Any:
    return snapshot.site.data.get(name)


@query("the list of data files")
def data_names(snapshot: Snapshot) -> list[str]:
    return snapshot.site.data.names()


@query("the script URLs in the data, the settings and front matter")
def script_values(snapshot: Snapshot) -> list[ScriptValue]:
    return find_script_values(snapshot.site)


@query("the front-matter keys of the whole site")
def written_keys(snapshot: Snapshot) -> list[str]:
    from sitegen.render.dependencies import names

    return sorted({*names.written_keys(snapshot.site), *names.KNOWN_KEYS, *snapshot.site.settings.taxonomies})


@query("the names in ${0}")
def field_names(snapshot: Snapshot, owner: str) -> list[str]:
    from sitegen.render.dependencies import names

    return names.field_names(snapshot, owner)


@query("the time", inputs.time)
def time(snapshot: Snapshot, precision: str) -> str:
    return inputs.TIME_PRECISIONS[precision](snapshot.time)


def _declared_files(snapshot: Snapshot, name: str) -> list[tuple[str, str]]:
    declared = tuple(f"{path}/" for path in plugin.answer(snapshot, name).reads)
    digests = snapshot.sources.digests
    return sorted(item for item in digests.items() if f"{item[0]}/".startswith(declared)) if declared else []


@query("what the plugin {0} reads", version=_declared_files)
def plugin(snapshot: Snapshot, name: str) -> Additions:
    return {each.name: each for each in snapshot.plugins}[name]


@query("the settings of the plugin's model", version=lambda snapshot: repr(snapshot.site.model))
def model(snapshot: Snapshot) -> Model | None:
    return snapshot.site.model


@query("the plugin's list '{0}'")
def model_value(snapshot: Snapshot, name: str) -> Any:
    return snapshot.site.model_values.get(name)


# Pages


class FrontMatter(NamedTuple):
    """What a job may know of a page without naming a field. `body` is as in `Page`."""

    id: str
    kind: str
    section: str
    language: str
    source: str
    title: str
    meta: dict[str, Any]
    body: str | None
    has_body: bool

    def __repr__(self) -> str:
        # Every job fingerprints one, and the fields' names would only slow that.
        return repr(tuple(self))


@query("the front matter of {page}", inputs.page)
def front_matter(snapshot: Snapshot, page_id: str) -> FrontMatter:
    page = snapshot.site.pages[page_id]
    return FrontMatter(
        page.id,
        page.kind,
        page.section,
        page.language,
        page.source,
        page.title,
        page.meta,
        page.body,
        page.has_body,
    )


@query("the front matter of {page}", inputs.page)
def page_keys(snapshot: Snapshot, page_id: str) -> list[str]:
    return list(snapshot.site.pages[page_id].meta)


@query("the place of the key {1} of {page}")
def key_place(snapshot: Snapshot, page_id: str, key: str) -> tuple[str, int]:
    """The file and line that give a page a front-matter key: its own, or a cascade's."""
    page = snapshot.site.pages[page_id]
    owner: Page | None = page
    while owner:
        entry = snapshot.site.entries.get(owner.id)
        meta: dict[str, Any] = entry.record.meta if entry else {}
        if entry and key in (meta if owner is page else meta.get("cascade", ())):
            return entry.source or entry.id, entry.record.lines.get(key if owner is page else "cascade", 0)
        owner = owner.parent
    return page.source, 0


@query("the field {1} of {page}", fields.input_of_field)
def page_field(snapshot: Snapshot, page_id: str, name: str) -> Any:
    return fields.page_field(snapshot, snapshot.site.pages[page_id], name)


@query("the built-in field {1} of {page}", fields.input_of_field)
def built_in_field(snapshot: Snapshot, page_id: str, name: str) -> Any:
    return fields.PAGE_FIELDS[name](snapshot, snapshot.site.pages[page_id])


def _body_digest(snapshot: Snapshot, page_id: str, *_: str) -> str:
    return snapshot.body_meta(page_id).digest


@query("the field content of {page}", inputs.body, _body_digest)
def page_content(snapshot: Snapshot, page_id: str) -> str:
    return snapshot.body_html(page_id)


def _length_version(snapshot: Snapshot, page_id: str, *_: str) -> str:
    meta = snapshot.body_meta(page_id)
    return meta.digest + meta.encoded_length


@query("the field {1} of {page}", fields.input_of_field, _length_version)
def page_length(snapshot: Snapshot, page_id: str, name: str) -> Any:
    """A page's word count or reading time. Its version is the body's digest, so a check counts no words."""
    return page_field.answer(snapshot, page_id, name)


def _paginator_version(snapshot: Snapshot, page_id: str, number: str) -> object:
    pagination = snapshot.pagination(snapshot.site.pages[page_id])
    paths = snapshot.site.address.base_path, pagination.owner.path, pagination.pattern
    return *paths, pagination.total, [page.id for page in pagination.slice(int(number))]


@query("the list of pages on it", version=_paginator_version)
def paginator(snapshot: Snapshot, page_id: str, number: str) -> dict[str, object]:
    return fields.paginator_fields(snapshot, snapshot.site.pages[page_id], int(number))


@query("the list of pages in the feed")
def feed_items(snapshot: Snapshot, page_id: str) -> list[Page]:
    return feed_pages(snapshot.site, snapshot.site.pages[page_id])


@query("the list of pages")
def sitemap_entries(snapshot: Snapshot, language: str) -> list[tuple[str, str]]:
    """The permalink of each page in a sitemap, and the time of its last change or ""."""
    permalink, pages = snapshot.site.address.permalink, sitemap_pages(snapshot.site, language)
    return sorted((permalink(page.path), iso_stamp(when) if (when := page.updated) else "") for page in pages)


# Links


@query("the target of the link to {1}")
def link(snapshot: Snapshot, page_id: str, target: str) -> Link:
    return resolve_link(snapshot.site, snapshot.copied, snapshot.site.pages[page_id], target)


@query("the list of files that are published only if they are used")
def on_demand_files(snapshot: Snapshot) -> dict[str, list[tuple[str, str]]]:
    """The output and the source of each, by the output's folder."""
    folders: dict[str, list[tuple[str, str]]] = {}
    for output, source in snapshot.site.on_demand_outputs.items():
        folders.setdefault(output.rpartition("/")[0], []).append((output, source))
    return folders


class CopiedFile(NamedTuple):
    """A file that is copied to the output.

    If it is copied only when it is used, `linked_from` is the withheld page that links to it.
    """

    output: str
    source: str
    linked_from: str


@query("the list of files that withheld pages link to")
def withheld_files(snapshot: Snapshot) -> dict[str, list[CopiedFile]]:
    """The files that withheld pages link to, by name, each with the site's other files of that name."""
    site = snapshot.site
    linked = {source: page for source, page in site.withheld_links.items() if source in site.on_demand}
    found: dict[str, list[CopiedFile]] = {name: [] for name in sorted(map(name_of, linked))}
    for output, source in sorted({**site.on_demand_outputs, **snapshot.copied}.items()) if linked else ():
        if (name := name_of(output)) in found:
            found[name].append(CopiedFile(output, source, linked.get(source, "")))
    return found


@query("the URL of {1}")
def url(snapshot: Snapshot, language: str, path: str) -> str:
    home = snapshot.site.editions[language].home
    return resolve_link(snapshot.site, snapshot.copied, home, "/" + path.removeprefix("@").lstrip("/")).url


@query("the page at {1}")
def page_at(snapshot: Snapshot, language: str, path: str) -> Page | None:
    """The page of a source's name, or else of a URL; in the given language if it has a translation."""
    site, home = snapshot.site, snapshot.site.editions[language].home
    name = path.removeprefix("@").lstrip("/").replace("%", "%25").replace("#", "%23").replace("?", "%3F")
    by_name = resolve_link(site, snapshot.copied, home, f"/{name}").page
    page = site.pages.get(by_name or resolve_link(site, snapshot.copied, home, "/" + path.lstrip("/")).page)
    if page and page.language == site.settings.language:
        return site.in_language(page, language) or page
    return page


# Files


def _source_version(snapshot: Snapshot, path: str) -> object:
    settings = snapshot.sources.settings
    return snapshot.sources.digests[path], settings.encoding, settings.header_format


@query("{0}", inputs.file, _source_version)
def page_text(snapshot: Snapshot, path: str) -> tuple[str, int]:
    """A page's text after its front matter, and the line on which that starts."""
    return snapshot.sources.read_body(path)


@query("{0}", inputs.file, _source_version)
def source_text(snapshot: Snapshot, path: str) -> str:
    return snapshot.sources.read_text(path)


@query("{0}", inputs.file, lambda snapshot, path: snapshot.sources.digests[path])
def source_file(snapshot: Snapshot, path: str) -> SourceFile:
    return snapshot.sources.source_file(path)


@query("{0}", inputs.external)
def external_file(snapshot: Snapshot, path: str) -> object:
    """The version of a file or folder outside the sources, which a job has let a library read."""
    return inputs.poll(inputs.external(path), snapshot.sources.root, snapshot.time)


@query("{0}", inputs.external, external_file.answer)
def external_text(snapshot: Snapshot, path: str) -> tuple[str, list[Diagnostic]] | None:
    """The text of a file outside the sources, with any warning about it. None unless it is in the site."""
    sources, warnings = snapshot.sources, list[Diagnostic]()
    file = sources.file(path)
    if not (os.path.isfile(file) and os.path.realpath(file).startswith(sources.root + os.sep)):
        return None
    raw = read_bytes(file, path, sources.settings.limits)
    return decode(raw, path, warnings.append, sources.settings.encoding), warnings


@query("the list of themes")
def layers_in_site(snapshot: Snapshot) -> list[str]:
    return [layer for layer in snapshot.sources.layers if not snapshot.sources.is_installed(layer)]


# Templates


def _versions(snapshot: Snapshot, paths: list[str]) -> list[tuple[str, str]]:
    return [(_portable(snapshot, path), snapshot.sources.digests[path]) for path in paths]


def _portable(snapshot: Snapshot, path: str) -> str:
    """A path as it is recorded: "" in an installed theme, whose folder differs between machines."""
    return "" if snapshot.sources.is_installed(path) else path


def _engine_settings(snapshot: Snapshot, escaping: str) -> object:
    settings = snapshot.site.settings
    return settings.velocity, settings.autoescape, settings.timezone, settings.base_url, settings.encoding


@query("a setting for templates", SETUP, _engine_settings)
def engine(snapshot: Snapshot, escaping: str) -> Engine:
    """The template engine.

    `escaping` is "markup" or "none". The engine reports the templates and macros that it reads.
    """
    return snapshot.templates.engine(escaping == "markup" and snapshot.site.settings.autoescape)


@query("the file for the layout {0}")
def layout(snapshot: Snapshot, name: str) -> str:
    return snapshot.templates.find_layout(name)


@query("the list of layouts")
def layout_names(snapshot: Snapshot) -> list[str]:
    return sorted(name.rpartition(".")[0] for name in snapshot.sources.overlay("layouts"))


@query("the list of templates")
def template_names(snapshot: Snapshot) -> list[str]:
    return sorted(snapshot.sources.overlay("layouts"))


@query("the list of the site's own templates")
def own_templates(snapshot: Snapshot) -> list[str]:
    return [
        f"{folder}/{name}" for folder in ("layouts", "macros") for name in snapshot.sources.names("", folder)
    ]


@query("the list of macros", TEMPLATES)
def macro_names(snapshot: Snapshot) -> list[str]:
    return sorted(snapshot.templates.parsed_macros)


@query("the template {0}", TEMPLATES)
def template(snapshot: Snapshot, name: str) -> list[tuple[str, str]]:
    return _versions(snapshot, snapshot.templates.paths(name))


@query("the macro #{0}", TEMPLATES)
def macro(snapshot: Snapshot, name: str) -> list[tuple[str, int, str]]:
    """The place and text of a macro, and of each that it overrides."""
    chain, found = [], snapshot.templates.macros.get(name)
    while found:
        # A plugin's macro has no text here, and a change to its code drops the whole cache.
        path = _portable(snapshot, found.path) if found.source else ""
        chain.append((path, found.line, found.source))
        found = found.overrides
    return chain


@query("the list of Markdown hooks")
def markdown_hooks(snapshot: Snapshot) -> dict[str, list[str]]:
    return find_hooks(snapshot.sources)


@query("whether only the theme has a Markdown hook for {0}")
def bundled_hook(snapshot: Snapshot, hook: str) -> list[str]:
    return find_bundled_hook(snapshot.sources, hook)


@query("the list of macro libraries")
def macro_libraries(snapshot: Snapshot) -> list[str]:
    return snapshot.templates.macro_libraries


# Assets


def _static_version(snapshot: Snapshot, name: str) -> object:
    sources = snapshot.sources
    return _versions(snapshot, sources.find(f"static/{name}")[:1]), sources.settings.encoding


@query("static/{0}", ASSETS, _static_version)
def static_text(snapshot: Snapshot, name: str) -> tuple[str, str] | None:
    """The path and the text of the file that counts for a name in static/."""
    paths = snapshot.sources.find(f"static/{name}")
    return (paths[0], snapshot.sources.read_text(paths[0])) if paths else None


@query("which Sass files are parts of others", ASSETS)
def sass_parts(snapshot: Snapshot) -> sass_sources.Parts:
    return sass_sources.find_parts(snapshot.sources)


@query("the stylesheet {0}", ASSETS)
def stylesheet(snapshot: Snapshot, name: str) -> str:
    return snapshot.stylesheets[name]


@query("the white-space rules of {0}", ASSETS)
def preformatted_selectors(snapshot: Snapshot, address: str) -> list[str]:
    return preformatted.linked_selectors(snapshot, address)


@query("the asset {0}", ASSETS)
def asset(snapshot: Snapshot, written: str) -> urls.Asset:
    return urls.asset_of(snapshot, written)


@query("static/{0}", ASSETS, lambda snapshot, name: digest_of(urls.asset_bytes(snapshot, name)))
def asset_bytes(snapshot: Snapshot, name: str) -> bytes:
    return urls.asset_bytes(snapshot, name)


@query("the image {1}", ASSETS)
def image(snapshot: Snapshot, page_id: str, written: str, encoded_options: str) -> urls.Image | None:
    return urls.image_of(snapshot, page_id, written, encoded_options)


@query("the size of {0}", inputs.file)
def image_size(snapshot: Snapshot, path: str) -> tuple[int, int] | None:
    return urls.size_of(snapshot, path)


# Search


def _searchable_digests(snapshot: Snapshot) -> list[tuple[str, str]]:
    return sorted((key, snapshot.results.output_digest(key)) for key in snapshot.site.searchable)


@query("the pages to search", ANYTHING, _searchable_digests)
def searchable_files(snapshot: Snapshot) -> dict[str, str]:
    """The file on the disk of each output that a search may lead to."""
    return {key: snapshot.results.output_file(key) for key in snapshot.site.searchable}


@query("the search index", version=lambda snapshot, name, digest: digest)
def search_file(snapshot: Snapshot, name: str, digest: str) -> bytes:
    return snapshot.search_bundle.read(name)
