"""`$page` and `$site` as templates see them. Each field that is used is noted as a read."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any, ClassVar

from engine import Markup
from engine.host import Record, to_text
from sitegen.content.html.body import Body
from sitegen.model.address import Address
from sitegen.model.links import is_internal
from sitegen.model.page import Page
from sitegen.render.assets.urls import Asset, Image
from sitegen.render.dependencies.fields import BODY_FIELDS, PAGE_FIELDS, SITE_FIELDS, Html, StoredHtml
from sitegen.render.dependencies.queries import DependencyTracker
from sitegen.render.job import Job, body_key


class Views:
    """Makes the views of one snapshot. They are shared by its jobs, and `reset` after each one.

    While bodies are being rendered none is stored yet, so `live_body` renders those that a macro asks for.
    """

    def __init__(
        self, facts: DependencyTracker, requests: list[Job], live_body: Callable[[Page], Body] | None
    ) -> None:
        self.facts = facts
        self.requests = requests
        self.live_body = live_body
        self.current: Page | None = None
        self.assigned: list[View] = []
        self._pages: dict[Page, PageView] = {}
        self._sites: dict[str, SiteView] = {}
        self.data = DataView(self)

    def page(self, page: Page) -> "PageView":
        return self._pages.get(page) or self._pages.setdefault(page, PageView(self, page))

    def site(self, language: str) -> "SiteView":
        return self._sites.get(language) or self._sites.setdefault(language, SiteView(self, language))

    def expose(self, value: Any) -> Any:
        """A value for templates. Lists and maps are copied, so that the model stays as it is."""
        kind = type(value)
        if kind is Page:
            return self.page(value)
        if kind is list:
            return [self.expose(item) for item in value]
        if kind is dict:
            return {key: self.expose(item) for key, item in value.items()}
        return Markup(value.text) if kind is Html else value

    def reset(self) -> None:
        while self.assigned:
            self.assigned.pop().forget()


class View(Record):
    """Remembers each field's value with the line that notes its read."""

    __slots__ = ("_known", "_note", "_views")

    def __init__(self, views: Views) -> None:
        self._views = views
        self._note = views.facts.reads.add
        self._known: dict[str, tuple[str, object]] = {}

    def field(self, name: str) -> object:
        known = self._known.get(name)
        if known is None:
            return self._learn(name)
        self._note(known[0])
        return known[1]

    def assign(self, name: str, value: object) -> None:
        self._views.assigned.append(self)
        self._known[name] = ("", value)

    def forget(self) -> None:
        self._known = {name: known for name, known in self._known.items() if known[0]}

    def _learn(self, name: str) -> object:
        raise NotImplementedError

    def _remember(self, name: str, line: str, value: object) -> object:
        self._note(line)
        exposed = value if type(value) is str else self._views.expose(value)
        self._known[name] = (line, exposed)
        return exposed


class PageView(View):
    __slots__ = ("_page",)

    def __init__(self, views: Views, page: Page) -> None:
        super().__init__(views)
        self._page = page

    def _learn(self, name: str) -> object:
        views, page = self._views, self._page
        if views.live_body and name in BODY_FIELDS:
            return views.expose(BODY_FIELDS[name](page, views.live_body(page)))
        if views.live_body and name == "backlinks":
            raise ValueError(
                "backlinks are known only once every page's Markdown is done; use them in a layout"
            )
        line, value = views.facts.ask_page(page, name)
        if type(value) is not StoredHtml:
            return self._remember(name, line, value)
        # Not remembered: a process would end up holding every body.
        self._note(line)
        return Markup(views.facts.snapshot.products.text(body_key(page.id)) if value.digest else "")

    def fields(self) -> Iterable[str]:
        return dict.fromkeys(
            [*self._views.facts.read("page keys", self._page.id), *PAGE_FIELDS, *BODY_FIELDS]
        )

    def __str__(self) -> str:
        return str(self.field("title"))


class DataView(View):
    __slots__ = ()

    def _learn(self, name: str) -> object:
        return self._remember(name, *self._views.facts.ask("data", name))

    def fields(self) -> Iterable[str]:
        return list(self._views.facts.read("data names"))

    def __str__(self) -> str:
        return to_text({name: self.field(name) for name in self.fields()})


class FileView(Record):
    """An asset or an image. It prints as its URL."""

    __slots__ = ("_fields",)

    def __init__(self, file: Asset | Image) -> None:
        self._fields = {name: value for name, value in file._asdict().items() if name != "jobs"}

    def field(self, name: str) -> object:
        return self._fields.get(name)

    def fields(self) -> Iterable[str]:
        return list(self._fields)

    def __str__(self) -> str:
        return str(self._fields["url"])


class SiteView(View):
    __slots__ = ("_language",)

    def __init__(self, views: Views, language: str) -> None:
        super().__init__(views)
        self._language = language

    def _learn(self, name: str) -> object:
        facts = self._views.facts
        if name in SITE_FIELDS:
            return self._remember(name, *facts.ask("site", self._language, name))
        if name == "time":
            return facts.now()
        return self._views.data if name == "data" else None

    def fields(self) -> Iterable[str]:
        return [*SITE_FIELDS, "data", "time"]

    def __str__(self) -> str:
        return str(self.field("title"))

    def _page(self, path: object) -> object:
        return self._views.expose(self._views.facts.read("look-up", self._language, _text(path)))

    def _url(self, path: object = "/") -> str:
        target = _text(path)
        if target and not is_internal(target):
            return target
        return str(self._views.facts.read("url", self._language, target))

    def _absolute(self, path: object = "/") -> str:
        url = self._url(path)
        return (
            Address.of(self._views.facts.read("setting", "base_url")).origin + url
            if is_internal(url)
            else url
        )

    def _asset(self, path: object) -> FileView:
        return self._request(self._views.facts.read("asset", _text(path)))

    def _image(self, path: object, *options: object) -> FileView | None:
        chosen = _image_options(options)
        beside = chosen.pop("page", None)
        if beside is not None and not isinstance(beside, PageView):
            raise ValueError("the option 'page' must be a page, such as $page.parent")
        page = self._views.current if beside is None else beside._page
        assert page is not None
        encoded = json.dumps(chosen, sort_keys=True, default=to_text)
        image = self._views.facts.read("image", page.id, _text(path), encoded)
        return image and self._request(image)

    def _request(self, file: Asset | Image) -> FileView:
        self._views.requests.extend(file.jobs)
        return FileView(file)

    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        "page": _page,
        "url": _url,
        "absolute": _absolute,
        "asset": _asset,
        "image": _image,
    }


def _text(path: object) -> str:
    if path is None:
        raise ValueError("the path is undefined")
    return to_text(path)


def _image_options(given: tuple[object, ...]) -> dict[str, object]:
    """A width, a height and a format, in that order, or any options as a map."""
    options: dict[str, object] = {}
    sides = iter(("width", "height"))
    for option in given:
        if isinstance(option, Mapping):
            options.update((to_text(name), value) for name, value in option.items())
        elif isinstance(option, str) and not option.isdigit():
            options["format"] = option
        else:
            options[next(sides, "quality")] = option
    return options
