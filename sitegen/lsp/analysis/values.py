"""What a reference holds: its fields and methods on any page, and its value on a real one."""

from datetime import date
from itertools import islice

from engine.host import Record, to_text
from engine.host.analysis import EACH, Foreach, items_of, member, member_names
from sitegen.authoring.checks.references import callers_of
from sitegen.authoring.checks.vocabulary import FILE_FIELDS
from sitegen.lsp.analysis.value_paths import ALIKE, ITEM_AT, PAGE_AT, Path, shape_of
from sitegen.lsp.workspace import Buffer
from sitegen.model.bundles import BundleFile
from sitegen.model.lists.pagination import is_paged
from sitegen.model.page import Edition, Page
from sitegen.render.dependencies import queries
from sitegen.render.dependencies.fields import SITE_FIELDS, Html, page_field, paginator_fields
from sitegen.render.templates.hooks import HOOK_FIELDS, hook_of, variable_of
from sitegen.render.views import SiteView

_LONGEST_VALUE, _MOST_ITEMS = 200, 5


def real_page(buffer: Buffer, path: Path) -> tuple[Page, object] | None:
    """A page that uses the file, and a path's value there. One that has a value is preferred."""
    if path[0] == hook_variable(buffer) or PAGE_AT in path:
        return None
    users = buffer.check.users or buffer.check.lookup.typical
    first = None
    for page, _ in users:
        value = value_on(buffer, page, path)
        if value is not None and value != []:
            return page, value
        first = first or (page, value)
    return first


def is_set_by_caller(buffer: Buffer, variable: str) -> bool:
    """Whether a template that leads to this file gives a variable a value of its own."""
    templates = buffer.check.templates
    callers = (
        templates.outlines.get(path) for path in callers_of(templates, buffer.path) if path != buffer.path
    )
    return any(variable in each.assigned or variable in each.scopes[0].binds for each in callers if each)


def hook_variable(buffer: Buffer) -> str:
    """The variable that the file is given if it is a hook, or ""."""
    return variable_of(hook_of(buffer.path.rpartition("layouts/")[2]))


def kind_of(buffer: Buffer, path: Path) -> str:
    """Which record a path leads to: "page", "site", "paginator", a hook's variable, or "" for none."""
    vocabulary = buffer.check.lookup.vocabulary
    if path and path[0] == hook_variable(buffer):
        return path[0] if not path[1:] else kind_of(buffer, path[1:]) if path[1] == "page" else ""
    if (kind := vocabulary.kind_at(_on_any_site(path))) in vocabulary.fields:
        return kind
    return "page" if any(isinstance(each, Page) for each in _samples(buffer, path)) else ""


def fields_of(buffer: Buffer, path: Path) -> list[str]:
    vocabulary = buffer.check.lookup.vocabulary
    if kind := kind_of(buffer, path):
        return list(HOOK_FIELDS.get(kind) or dict.fromkeys(vocabulary.fields[kind]))
    if vocabulary.kind_at(shape_of(path)) == "file":
        return FILE_FIELDS
    names = list(vocabulary.keys_at(shape_of(path)))
    if path == ("foreach",) and buffer.text.language == "vtl":
        return list(Foreach.getters)
    # Text has Character's getters too, which mean nothing for more than one letter.
    for value in (each for each in _samples(buffer, path) if not isinstance(each, str)):
        names += (each for each in member_names(value, False) if isinstance(each, str))
    return list(dict.fromkeys(names))


def methods_of(buffer: Buffer, path: Path) -> dict[str, type]:
    """Each method that a path's value has, with the type that has it."""
    if kind := kind_of(buffer, path):
        return dict.fromkeys(SiteView.methods, SiteView) if kind == "site" else {}
    return {str(name): type(value) for value in _samples(buffer, path) for name in member_names(value, True)}


def described(value: object) -> str:
    """A value in one short line."""
    if isinstance(value, list | dict):
        items = (
            (f"{key}: {described(value[key])}" for key in value)
            if isinstance(value, dict)
            else map(described, value)
        )
        rest = [f"… {len(value):,} in all"] if len(value) > _MOST_ITEMS else []
        shown = ("{{{}}}" if isinstance(value, dict) else "[{}]").format(
            ", ".join([*islice(items, _MOST_ITEMS), *rest])
        )
    elif isinstance(value, Page):
        shown = f"<page {value.path}>"
    elif isinstance(value, BundleFile):
        shown = value.url
    elif isinstance(value, Edition):
        shown = f"<site {value.root}>"
    elif isinstance(value, str):
        shown = '"' + " ".join(value[: _LONGEST_VALUE + 1].split()) + '"'
    elif isinstance(value, date):
        shown = value.isoformat()
    else:
        shown = "null" if value is None else to_text(value)
    return shown if len(shown) <= _LONGEST_VALUE else f"{shown[:_LONGEST_VALUE]}…"


def _samples(buffer: Buffer, path: Path) -> list[object]:
    vocabulary = buffer.check.lookup.vocabulary
    if samples := vocabulary.samples(shape_of(path)):
        return samples
    found = real_page(buffer, path)
    if found and found[1] is not None:
        return [found[1]]
    return [[]] if vocabulary.kind_at(_on_any_site(path)) == "pages" else []


def _on_any_site(path: Path) -> Path:
    """The path with the home page standing for whichever page it looks up."""
    return tuple("home" if name.startswith(PAGE_AT) else name for name in shape_of(path))


def value_on(buffer: Buffer, page: Page, path: Path) -> object:
    """A path's value while a page is rendered. The first item stands for each, and for a computed one."""
    snapshot, vocabulary = buffer.check.pipeline.snapshot, buffer.check.lookup.vocabulary
    root, *steps = path
    value: object
    if root == "site":
        value = snapshot.site.editions[page.language]
    elif root == "paginator":
        value = paginator_fields(snapshot, page, 1) if is_paged(page.kind, page.meta) else None
    elif tools := [each for each in vocabulary.samples((root,)) if isinstance(each, Record)]:
        value = tools[0]
    else:
        value = page if root == "page" else page.title if root == "title" else page.meta.get(root)
    for name in steps:
        value = None if value is None else _step(buffer, value, name)
    return value


def _step(buffer: Buffer, value: object, name: str) -> object:
    snapshot = buffer.check.pipeline.snapshot
    if name == ALIKE:
        return value
    if name in (EACH, ITEM_AT):
        return next(iter(value if isinstance(value, list) else items_of(value) or ()), None)
    if name.startswith(ITEM_AT):
        index = int(name.removeprefix(ITEM_AT))
        return value[index] if isinstance(value, list) and -len(value) <= index < len(value) else None
    if isinstance(value, Page):
        found = snapshot.body_html(value.id) if name == "content" else page_field(snapshot, value, name)
        return found.text if isinstance(found, Html) else found
    if isinstance(value, Edition):
        if name == "data":
            return {each: snapshot.site.data.get(each) for each in snapshot.site.data.names()}
        if name.startswith(PAGE_AT):
            wanted = name.removeprefix(PAGE_AT)
            return queries.page_at.answer(snapshot, value.language, wanted) if wanted else None
        if name == "time":
            return snapshot.time
        return SITE_FIELDS[name](snapshot, value) if name in SITE_FIELDS else None
    return value._asdict().get(name) if isinstance(value, BundleFile) else member(value, name)
