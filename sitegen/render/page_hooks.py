"""Renders a page's Markdown elements with the templates in layouts/_markdown/."""

from collections.abc import Callable, Iterable
from typing import Any
from urllib.parse import unquote

from engine import Markup
from engine.host import Record
from sitegen.content.markdown.code.options import CodeBlock
from sitegen.content.markdown.elements import ALERT_CLASS, Element
from sitegen.model.links import is_internal
from sitegen.model.urls import EXTERNAL
from sitegen.render.dependencies import queries
from sitegen.render.templates.hooks import INHERITED, variable_of
from sitegen.render.views import Views

# Renders the template of that name for a page, with more variables.
Render = Callable[[str, str, dict[str, Any]], str]


class _Fields(Record):
    """A hook's variable. Unlike a map, it has no methods that a misspelt field could be taken for."""

    __slots__ = ("_values",)

    def __init__(self, values: dict[str, Any]) -> None:
        self._values = values

    def field(self, name: str) -> object:
        return self._values.get(name)

    def fields(self) -> Iterable[str]:
        return list(self._values)


class _Inherited(Record):
    """What a hook's last `#super()` prints. It is rendered only if it is asked for."""

    __slots__ = ("_render",)

    def __init__(self, render: Callable[[], str]) -> None:
        self._render = render

    def field(self, name: str) -> object:
        return Markup(self._render())


class PageHooks:
    """The hooks, as they run for one page. `templates` has the names of each hook's templates."""

    def __init__(self, views: Views, render: Render, page_id: str, templates: dict[str, list[str]]) -> None:
        self._context, self._views, self._render = views.context, views, render
        self._page_id, self._templates = page_id, templates

    def element(self, element: Element) -> str:
        return self._run(element.hook, self._fields(element), element.html)

    def code(self, block: CodeBlock, is_code: bool = True) -> str:
        """A code block's HTML. A diagram is no code, so only the hook for its own language renders it."""
        hook = f"code-{block.lang}"
        if is_code and hook not in self._templates:
            hook = "code"
        return self._run(hook, block._asdict() | {"html": Markup(block.html)}, block.html)

    def _run(self, hook: str, fields: dict[str, Any], built_in: str, level: int = 0) -> str:
        names = self._templates.get(hook, [])
        if level == len(names):
            return built_in
        variables = {
            variable_of(hook): _Fields(fields),
            INHERITED: _Inherited(lambda: self._run(hook, fields, built_in, level + 1)),
        }
        return self._render(names[level], self._page_id, variables).strip()

    def _fields(self, element: Element) -> dict[str, Any]:
        attributes, content = element.attributes, Markup(element.content)
        title = attributes.get("title", "")
        match element.hook:
            case "link":
                url, page = attributes.get("href", ""), self._page_at(element.typed.get("href", ""))
                return {
                    "url": url,
                    "text": content,
                    "title": title,
                    "external": self._is_external(url),
                    "page": page,
                }
            case "image":
                typed = element.typed.get("src", "")
                return {
                    "url": attributes.get("src", ""),
                    "src": unquote(typed) if is_internal(typed) else typed,  # gfm has encoded it.
                    "alt": attributes.get("alt", ""),
                    "title": title,
                    "standalone": element.is_standalone,
                }
            case "heading":
                return {"level": int(element.tag[1]), "id": attributes.get("id", ""), "text": content}
            case "alert":
                kind = attributes["class"].removeprefix(ALERT_CLASS)
                return {"kind": kind, "title": kind.capitalize(), "body": Markup(element.content.strip())}
            case _:
                return {"html": Markup(element.html)}

    def _is_external(self, url: str) -> bool:
        if not EXTERNAL.match(url):
            return False
        address = self._context.address()
        return not (address.origin and f"{url}/".startswith(address.origin + address.base_path))

    def _page_at(self, target: str) -> object:
        page_id = is_internal(target) and self._context.read(queries.link, self._page_id, target).page
        return self._views.page(page_id) if page_id else None
