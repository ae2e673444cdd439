"""A job's reads, as tables for a person."""

from collections.abc import Iterator

from sitegen.authoring.paths import short_path
from sitegen.authoring.trial import Trial
from sitegen.model.page import Page
from sitegen.render.dependencies.dependency import Question
from sitegen.render.dependencies.queries import DependencyTracker

Row = tuple[str, ...]


def reading_sections(trial: Trial, questions: list[Question], page: Page | None) -> dict[str, list[Row]]:
    def asked(kind: str) -> list[Question]:
        return [question[1:] for question in questions if question[0] == kind]

    sources = trial.sources
    files = [name for kind in ("asset", "static") for (name,) in asked(kind)]
    images = [*(words[1] for words in asked("image")), *(source for (source,) in asked("image size"))]
    site = sorted({f"$site.{words[1]}" for words in asked("site")} | {"$site.time" for _ in asked("time")})
    sections: dict[str, list[Row]] = {
        "Templates read": sorted(_template(trial, name) for (name,) in asked("template")),
        "Macros read": [row for (name,) in asked("macro") for row in _macro(trial, name)],
        "Data read": [
            (f"$site.data.{name}", ", ".join(trial.site.data.files(name)) or "not found")
            for (name,) in asked("data")
        ],
        "Pages read": _pages(trial, questions, page),
        "Files read": [(name,) for name in dict.fromkeys([*files, *images])],
        "Also read": [
            (label, ", ".join(names))
            for label, names in (
                ("site", site),
                ("settings", [name for (name,) in asked("setting")]),
                ("plugins", [name for (name,) in asked("plugin")]),
            )
            if names
        ],
    }
    outside = [layer for layer in sources.layers[1:] if short_path(sources, layer) != layer]
    folders: list[Row] = [(short_path(sources, layer).rstrip("/"), layer) for layer in outside]
    return {**sections, "Theme folders": folders if asked("template") else []}


def _template(trial: Trial, name: str) -> Row:
    paths = [short_path(trial.sources, path) for path in trial.snapshot.templates.paths(name)]
    if not paths:
        return name, "not found"
    return (paths[0], f"overrides {', '.join(paths[1:])}") if paths[1:] else (paths[0],)


def _macro(trial: Trial, name: str) -> Iterator[Row]:
    """A name that no library has may be a template's own macro, or a CSS colour."""
    macro = trial.macros.get(name)
    places = []
    while macro:
        places.append(f"{short_path(trial.sources, macro.path)}:{macro.line}")
        macro = macro.overrides
    if places:
        yield f"#{name}", places[0], f"overrides {', '.join(places[1:])}" if places[1:] else ""


def _pages(trial: Trial, questions: list[Question], own: Page | None) -> list[Row]:
    """Each other page, with the fields of it that were used."""
    facts, fields = DependencyTracker(trial.snapshot), dict[str, list[str]]()
    for kind, *words in questions:
        if kind == "page":
            fields.setdefault(words[0], []).append(words[1])
        elif kind == "link" and (linked := facts.read(kind, *words).page):
            fields.setdefault(linked, []).append("url")
    pages = [trial.site.pages[page_id] for page_id in fields]
    pages.sort(key=lambda page: (page is not own, not page.source, page.id))
    return [
        ("itself" if page is own else page_name(page), ", ".join(sorted(set(fields[page.id]))))
        for page in pages
    ]


def page_name(page: Page) -> str:
    """Pages that are made from data share a source, and others have none."""
    return page.source if page.source == page.id else page.path
