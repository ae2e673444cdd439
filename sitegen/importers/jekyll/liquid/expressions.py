"""Translates Liquid's variables into VTL."""

from collections.abc import Callable
from typing import Any

from liquid.builtin.expressions import Literal, Nil, Path
from liquid.builtin.expressions.primitive import Blank, Empty, RangeLiteral
from liquid.expression import Expression

from sitegen.importers import vtl
from sitegen.importers.jekyll.liquid.original import OriginalSite
from sitegen.importers.jekyll.liquid.values import (
    Value,
    constant,
    entries_of,
    item_of,
    joined,
    of_example,
    tool,
)
from sitegen.importers.vtl import UntranslatableError, variable_name

PAGE_FIELDS = {
    "excerpt": "summary",
    "id": "url",
    "path": "source",
    "relative_path": "source",
    "collection": "section",
    "previous": "next",
    "next": "prev",
    "last_modified_at": "updated",
}
_TEXT_FIELDS = ("title", "content", "summary", "description", "url")
# These may be texts in front matter, and are none in a template.
_CONVERTED_FIELDS = ("date", "updated", "tags", "categories")
_SITE_FIELDS = {"title": "title", "description": "description", "url": "origin", "time": "time"}
_LOOP_FIELDS = {"index": "count", "index0": "index", "first": "first", "last": "last"}
_PAGINATOR_FIELDS = {
    "page": "number",
    "total_pages": "total",
    "previous_page": "prev_url",
    "next_page": "next_url",
    "previous_page_path": "prev_url",
    "next_page_path": "next_url",
}


class Scope:
    """The variables of one template. `preamble` collects the `#set`s that the current tag needs first."""

    def __init__(self, site: OriginalSite, note: Callable[[str], None]) -> None:
        self.site = site
        self.note = note
        self.variables: dict[str, Value] = {}
        self.parameters: dict[str, Value] = {}
        self.loops: list[Value] = []
        self.preamble: list[str] = []

    def bind(self, name: str, value: Value) -> str:
        """Notes what a variable holds, and returns its reference."""
        code = f"${variable_name(name)}"
        earlier = self.variables.get(name, value)  # which it keeps if this assignment does not run
        may_be_empty = value.may_be_empty or earlier.may_be_empty
        self.variables[name] = value._replace(code=code, is_constant=False, may_be_empty=may_be_empty)
        return code

    def reference(self, value: Value) -> str:
        """A reference to the value, since only a reference can have a method."""
        if value.kind == "markdown":  # A block has a text's methods only once it is rendered.
            value = joined(value)
        if value.is_reference and not value.code.startswith("${"):
            return value.code
        return self.temporary(value)

    def temporary(self, value: Value) -> str:
        """A variable that the preamble sets to the value."""
        name = f"$value{len(self.preamble) + 1}"
        self.preamble.append(f"#set({name} = {value.code})")
        return name

    def value(self, expression: Expression) -> Value:
        if isinstance(expression, Path):
            return self._path(list(expression.path))
        if isinstance(expression, Literal):
            return constant(expression.value)
        if isinstance(expression, RangeLiteral):
            return _range(self.value(expression.start), self.value(expression.stop))
        if isinstance(expression, Nil | Empty | Blank):
            return constant(None)
        raise UntranslatableError(f"'{expression}' has no counterpart")

    def size(self, value: Value) -> Value:
        return Value(f"{self.reference(value)}.{'length' if value.kind == 'text' else 'size'}()")

    def field(self, owner: Value, key: Any) -> Value:
        """The value under a name, at an index, or under what another variable holds."""
        if owner.kind == "entry" and key in (0, "first", "name"):
            return Value(f"{owner.code}.key", "text")
        if owner.kind == "entry" and key in (1, "last", "items", "size"):
            is_pages = owner.example is None
            items = Value(f"{owner.code}.value", "pages") if is_pages else None
            items = items or of_example(f"{owner.code}.value", owner.example)
            return self.size(items) if key == "size" else items
        example = owner.example if isinstance(owner.example, dict) else {}
        if (
            key == "docs"
            and key not in example
            and example.get("label") in list(self.site.config.collections)
        ):
            return _documents(self.field(owner, "label"))
        if key == "size" and key not in example:
            return self.size(owner)
        if key in ("first", "last", 0, -1) and key not in example:
            items = entries_of(owner)
            return item_of(
                items, tool(f"collection.{'first' if key in ('first', 0) else 'last'}", items).code
            )
        if isinstance(key, int):  # An index past the end is an error in VTL, and nothing in Liquid.
            rest = tool("collection.offset", owner, key) if key > 0 else owner
            return item_of(owner, tool("collection.first", rest).code if key > 0 else f"{owner.code}[{key}]")
        if isinstance(key, Path):
            code = f"{self.reference(owner)}[{self.value(key).code}]"
            if owner.kind == "map" and not example:
                return Value(code, "pages")
            return of_example(code, next(iter(example.values()))) if example else item_of(owner, code)
        if owner.kind in ("page", "") and not example:
            is_page = owner.kind == "page"
            key = self.site.new_keys.get(key, key) if is_page else key
            name = PAGE_FIELDS.get(key, key) if is_page or key == "excerpt" else key
            if is_page and key == "description" and self.site.lacks_descriptions:
                self.note("a page with no description now gives the start of its text, and not nil")
            kind = "page" if is_page and name in ("prev", "next") else ""
            is_text = name in _TEXT_FIELDS or (is_page and name == key and key in self.site.keys_of_text)
            kind = "text" if is_text and key not in _CONVERTED_FIELDS else kind
            value = Value(vtl.member(self.reference(owner), name), kind)
            if is_page and not kind and key in self.site.maps_by_key:
                value = of_example(value.code, self.site.maps_by_key[key])
        else:
            value = of_example(vtl.member(self.reference(owner), key), example.get(key))
        may_hold_html = key in self.site.keys_with_html and key != "excerpt"
        may_be_empty, forms = key in self.site.keys_with_empty, self.site.forms_by_key[key]
        return value._replace(may_hold_html=may_hold_html, may_be_empty=may_be_empty, forms=forms)

    def _path(self, segments: list[Any]) -> Value:
        root, *rest = segments
        if root in self.variables:
            value = self.variables[root]
        elif root == "site" and rest:
            value = self._site_field(rest)
        elif root == "include" and rest and rest[0] in self.parameters:
            value = self.parameters[rest.pop(0)]
        elif root == "forloop" and rest and self.loops:
            value = self._loop_field(str(rest.pop(0)))
        elif root == "paginator" and rest:
            key = str(rest.pop(0))
            is_posts = key == "posts"
            name = "pages" if is_posts else _PAGINATOR_FIELDS.get(key, key)
            value = Value(vtl.member("$paginator", name), "pages" if is_posts else "", may_be_empty=is_posts)
        elif root in ("page", "paginator"):
            value = Value(f"${root}", "page" if root == "page" else "", may_be_empty=False)
        elif segments == ["jekyll", "environment"]:
            return Value("$site.env", "text", forms=frozenset())
        else:
            value = Value(f"${variable_name(str(root))}", "page" if root == "post" else "", forms=frozenset())
        for key in rest:
            value = self.field(value, key)
        return value

    def _site_field(self, keys: list[Any]) -> Value:
        """A field of `site`. The keys that it uses up are removed."""
        key, site = keys.pop(0), self.site
        if isinstance(key, Path):
            return _documents(self.value(key))
        if key in site.config.collections:
            pages = tool("collection.where", Value("$site.pages"), "section", key, kind="pages")
            if key != "posts" and not site.config.collections[key].get("output"):
                pages = Value(f"{tool('site.page', f'{key}/_index.md').code}.pages", "pages")
            order = str(site.config.collections[key].get("sort_by") or "")
            keys_of_order = Value(vtl.literal([order] if order else ["date", "source"]))
            return pages if key == "posts" else tool("collection.sort", pages, keys_of_order, kind="pages")
        if key in ("categories", "tags"):
            posts = self._site_field(["posts"])
            if not keys or keys[0] in ("size", "first", "last"):
                return tool("collection.groupBy", tool("collection.where", posts, key), key, kind="map")
            term = keys.pop(0)
            wanted = self.value(term) if isinstance(term, Path) else constant(term)
            # A term with no posts is nil in Liquid, so here the empty list must be false.
            return tool("collection.where", posts, key, wanted, kind="pages")._replace(may_be_empty=False)
        if key in ("pages", "html_pages", "documents"):
            return Value("$site.pages", "pages")
        if key == "related_posts":
            return Value("$page.related", "pages")
        if key == "data":
            return of_example("$site.data", site.data)
        if key == "collections":
            return of_example("$site.params.collections", site.collections())
        if key == "baseurl":
            return constant("")._replace(may_be_empty=False)
        if key in _SITE_FIELDS:
            kind, is_blank = "" if key == "time" else "text", site.config.values.get(key) == ""
            return Value(f"$site.{_SITE_FIELDS[key]}", kind, may_be_empty=is_blank)
        if key in ("static_files", "github") and key not in site.params:
            self.note(f"sitegen has no site.{key}, so it is empty here")
        return self.field(Value("$site.params", "map", site.params or {"": None}), key)

    def _loop_field(self, key: str) -> Value:
        if key in _LOOP_FIELDS:
            return Value(f"$foreach.{_LOOP_FIELDS[key]}", may_be_empty=key == "index0")
        length = self.size(self.loops[-1])
        if key in ("rindex", "rindex0"):
            return tool("math.sub", length, Value("$foreach.index" if key == "rindex" else "$foreach.count"))
        if key == "length":
            return length
        raise UntranslatableError(f"forloop.{key} has no counterpart")


def _documents(label: Value) -> Value:
    """The pages of a collection whose name only a build knows, oldest first."""
    pages = tool("collection.where", Value("$site.pages"), "section", label)
    return tool("collection.sort", pages, Value(vtl.literal(["date", "source"])), kind="pages")


def _range(start: Value, stop: Value) -> Value:
    """The numbers of a range. A backward one is empty in Liquid, and would count down in VTL."""
    numbers = Value(f"[{start.code}..{stop.code}]")
    first = start.example if start.is_constant and isinstance(start.example, int) else None
    if first is not None and stop.is_constant and isinstance(stop.example, int):
        return numbers if first <= stop.example else constant([])
    count = stop if first == 1 else tool("math.add", tool("math.sub", stop, start), 1)
    return tool("collection.limit", numbers, tool("math.max", count, 0))
