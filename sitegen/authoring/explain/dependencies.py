"""A job's dependencies, as tables for a person."""

from collections.abc import Iterator
from typing import Any

from sitegen.authoring.paths import short_path
from sitegen.model.page import Page
from sitegen.pipeline.pipeline import Pipeline
from sitegen.render.dependencies import queries
from sitegen.render.dependencies.dependency import Dependency
from sitegen.render.dependencies.queries import Query

Row = tuple[str, ...]


def dependency_sections(
    pipeline: Pipeline, dependencies: list[Dependency], page: Page | None
) -> dict[str, list[Row]]:
    def asked(query: Query[..., Any]) -> list[tuple[str, ...]]:
        return query.arguments_in(dependencies)

    sources = pipeline.sources
    files = [name for query in (queries.asset, queries.static_text) for (name,) in asked(query)]
    images = [
        *(name for _, name, _ in asked(queries.image)),
        *(path for (path,) in asked(queries.image_size)),
    ]
    included = [
        path
        for (path,) in asked(queries.external_text)
        if queries.external_text.answer(pipeline.snapshot, path)
    ]
    site = sorted(
        {f"$site.{name}" for _, name in asked(queries.site_field)}
        | {"$site.time" for _ in asked(queries.time)}
    )
    sections: dict[str, list[Row]] = {
        "Templates read": sorted(_template(pipeline, name) for (name,) in asked(queries.template)),
        "Macros read": [row for (name,) in asked(queries.macro) for row in _macro(pipeline, name)],
        "Data read": [
            (f"$site.data.{name}", ", ".join(pipeline.index.site.data.files(name)) or "not found")
            for (name,) in asked(queries.data)
        ],
        "Pages read": _pages(pipeline, dependencies, page),
        "Files read": [(name,) for name in dict.fromkeys([*files, *images, *included])],
        "Also read": [
            (label, ", ".join(names))
            for label, names in (
                ("site", site),
                ("settings", [name for (name,) in asked(queries.setting)]),
                ("plugins", [name for (name,) in asked(queries.plugin)]),
            )
            if names
        ],
    }
    outside = [layer for layer in sources.layers[1:] if short_path(sources, layer) != layer]
    folders: list[Row] = [(short_path(sources, layer).rstrip("/"), layer) for layer in outside]
    return {**sections, "Theme folders": folders if asked(queries.template) else []}


def _template(pipeline: Pipeline, name: str) -> Row:
    paths = [short_path(pipeline.sources, path) for path in pipeline.templates.paths(name)]
    if not paths:
        return name, "not found"
    return (paths[0], f"overrides {', '.join(paths[1:])}") if paths[1:] else (paths[0],)


def _macro(pipeline: Pipeline, name: str) -> Iterator[Row]:
    """The row of a library macro. Any other name is a template's own macro or a CSS colour, and gets none."""
    macro = pipeline.templates.parsed_macros.get(name)
    places = []
    while macro:
        places.append(f"{short_path(pipeline.sources, macro.path)}:{macro.line}")
        macro = macro.overrides
    if places:
        yield f"#{name}", places[0], f"overrides {', '.join(places[1:])}" if places[1:] else ""


def _pages(pipeline: Pipeline, dependencies: list[Dependency], own: Page | None) -> list[Row]:
    """Each page that was read, with the fields of it that were used."""
    fields: dict[str, list[str]] = {}
    for query in (queries.page_field, queries.page_length):
        for page_id, name in query.arguments_in(dependencies):
            fields.setdefault(page_id, []).append(name)
    for (page_id,) in queries.page_content.arguments_in(dependencies):
        fields.setdefault(page_id, []).append("content")
    for page_id, target in queries.link.arguments_in(dependencies):
        if linked := queries.link.answer(pipeline.snapshot, page_id, target).page:
            fields.setdefault(linked, []).append("url")
    pages = [pipeline.index.site.pages[page_id] for page_id in fields]
    pages.sort(key=lambda page: (page is not own, not page.source, page.id))
    return [
        ("itself" if page is own else page_name(page), ", ".join(sorted(set(fields[page.id]))))
        for page in pages
    ]


def page_name(page: Page) -> str:
    """A page's source, or its path if it has no source to itself, as with pages that are made from data."""
    return page.source if page.source == page.id else page.path
