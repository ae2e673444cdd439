"""`$page` and `$site` as templates see them. Each field that is used becomes a dependency."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any, ClassVar

from engine import Markup
from engine.host import Record, to_text
from sitegen.content.html.body import Body
from sitegen.content.html.length import measure
from sitegen.model.bundles import BundleFile
from sitegen.model.links import is_internal
from sitegen.model.page import Page
from sitegen.render.assets.urls import Asset, Image
from sitegen.render.context import JobContext
from sitegen.render.dependencies import queries
from sitegen.render.dependencies.dependency import EncodedDependency
from sitegen.render.dependencies.fields import (
    FIELDS_FROM_BODIES,
    LENGTH_FIELDS,
    LISTED_PAGE_FIELDS,
    LISTED_SITE_FIELDS,
    SITE_FIELDS,
    Html,
    body_field,
)
from sitegen.render.dependencies.queries import Query


class Views:
    """Makes the views of one context, which its jobs share.

    A body's macros may show other bodies, even one that shows theirs, so those come from `body_for_macro`
    and not from their own jobs.
    """

    def __init__(
        self,
        context: JobContext,
        body_for_macro: Callable[[str], Body] | None,
        render_alerts: Callable[[str], str],
    ) -> None:
        self.context = context
        self.body_for_macro = body_for_macro
        self.render_alerts = render_alerts
        self.current_page_id = ""
        self._pages: dict[str, PageView] = {}
        self._sites: dict[str, SiteView] = {}
        self.data = DataView(self)

    def page(self, page_id: str) -> "PageView":
        return self._pages.get(page_id) or self._pages.setdefault(page_id, PageView(self, page_id))

    def site(self, language: str) -> "SiteView":
        return self._sites.get(language) or self._sites.setdefault(language, SiteView(self, language))

    def expose(self, value: Any) -> Any:
        """A value for templates. Lists and maps are copied, so that the model stays as it is."""
        kind = type(value)
        if kind is Page:
            return self.page(value.id)
        if kind is list:
            return [self.expose(item) for item in value]
        if kind is dict:
            return {key: self.expose(item) for key, item in value.items()}
        if kind is BundleFile:
            return FileView(value)
        return Markup(value.text) if kind is Html else value


class View(Record):
    """An object of the site in a template. It keeps each field's value and dependency for later jobs."""

    __slots__ = ("_context", "_depend_on", "_known", "_views")

    def __init__(self, views: Views) -> None:
        self._views, self._context = views, views.context
        self._depend_on = views.context.tracker.dependencies.add
        # A field that a template assigned has no dependency.
        self._known: dict[str, tuple[EncodedDependency | None, object]] = {}

    def field(self, name: str) -> object:
        known = self._known.get(name)
        if known is None:
            return self._look_up(name)
        dependency, value = known
        if dependency:
            self._depend_on(dependency)
        return value

    def assign(self, name: str, value: object) -> None:
        self._known[name] = (None, value)
        self._context.cleanups.append(lambda: self._known.pop(name, None))

    def _look_up(self, name: str) -> object:
        raise NotImplementedError

    def _keep(self, name: str, query: Query[..., Any], *arguments: str) -> object:
        dependency, value = self._context.tracker.read_version(query, *arguments)
        exposed = value if type(value) is str else self._views.expose(value)
        self._known[name] = (dependency, exposed)
        return exposed


class PageView(View):
    """`$page`, and any other page."""

    __slots__ = ("_id",)

    def __init__(self, views: Views, page_id: str) -> None:
        super().__init__(views)
        self._id = page_id

    def _look_up(self, name: str) -> object:
        if self._views.body_for_macro and name in FIELDS_FROM_BODIES:
            return self._in_a_body(name, self._views.body_for_macro)
        if name == "content":  # Not kept: a process would end up holding every body.
            return Markup(self._context.read(queries.page_content, self._id))
        if name in LENGTH_FIELDS:
            return self._context.read(queries.page_length, self._id, name)
        return self._keep(name, queries.page_field, self._id, name)

    def _in_a_body(self, name: str, body_for_macro: Callable[[str], Body]) -> object:
        if name == "backlinks":
            raise ValueError(
                "backlinks are known only once every page's Markdown is done; use them in a layout"
            )
        body, page = body_for_macro(self._id), self._context.read(queries.front_matter, self._id)
        if name == "content":
            return Markup(body.html)
        if name in LENGTH_FIELDS:
            return getattr(body.length or measure(body.html), name)
        is_markdown = page.has_body and self._context.read(queries.setting, "markdown").summaries
        return self._views.expose(body_field(name, page.meta, body, is_markdown))

    def fields(self) -> Iterable[str]:
        own = self._context.read(queries.page_keys, self._id)
        return dict.fromkeys([*own, *LISTED_PAGE_FIELDS])

    def __str__(self) -> str:
        return str(self.field("title"))


class DataView(View):
    """`$site.data`."""

    __slots__ = ()

    def _look_up(self, name: str) -> object:
        return self._keep(name, queries.data, name)

    def fields(self) -> Iterable[str]:
        return list(self._context.read(queries.data_names))

    def __str__(self) -> str:
        return to_text({name: self.field(name) for name in self.fields()})


class FileView(Record):
    """An asset, an image or one of a page's files. It prints as its URL."""

    __slots__ = ("_fields", "path")

    def __init__(self, file: Asset | Image | BundleFile) -> None:
        self._fields = {name: value for name, value in file._asdict().items() if name not in ("jobs", "path")}
        self.path = file.path if isinstance(file, BundleFile) else file.url

    def field(self, name: str) -> object:
        return self._fields.get(name)

    def fields(self) -> Iterable[str]:
        return list(self._fields)

    def __str__(self) -> str:
        return str(self._fields["url"])


class SiteView(View):
    """`$site`, in one language."""

    __slots__ = ("_assets", "_language")

    def __init__(self, views: Views, language: str) -> None:
        super().__init__(views)
        self._language = language
        self._assets: dict[str, FileView] = {}

    def _look_up(self, name: str) -> object:
        if name in SITE_FIELDS:
            return self._keep(name, queries.site_field, self._language, name)
        if name == "time":
            return self._context.now()
        return self._views.data if name == "data" else None

    def fields(self) -> Iterable[str]:
        return [*LISTED_SITE_FIELDS, "data", "time"]

    def __str__(self) -> str:
        return str(self.field("title"))

    def _page(self, path: object) -> object:
        return self._views.expose(self._context.read(queries.page_at, self._language, _text(path)))

    def _url(self, path: object = "/") -> str:
        target = _text(path)
        if target and not is_internal(target):
            return target
        return str(self._context.read(queries.url, self._language, target))

    def _absolute(self, path: object = "/") -> str:
        url = self._url(path)
        return self._context.address().origin + url if is_internal(url) else url

    def _asset(self, path: object) -> FileView:
        written = _text(path)
        asset = self._context.read(queries.asset, written)
        self._context.requests.extend(asset.jobs)
        return self._assets.get(written) or self._assets.setdefault(written, FileView(asset))

    def _image(self, path: object, *options: object) -> FileView | None:
        chosen = _image_options(options)
        beside = chosen.pop("page", None)
        if beside is not None and not isinstance(beside, PageView):
            raise ValueError("the option 'page' must be a page, such as $page.parent")
        page_id = self._views.current_page_id if beside is None else beside._id
        encoded = json.dumps(chosen, sort_keys=True, default=to_text)
        written = path.path if isinstance(path, FileView) else _text(path)
        image = self._context.read(queries.image, page_id, written, encoded)
        if image is None:
            return None
        self._context.requests.extend(image.jobs)
        return FileView(image)

    def _files(self, page: object) -> object:
        return self._built_in_field(page, "files")

    def _related(self, page: object) -> object:
        return self._built_in_field(page, "related")

    def _built_in_field(self, page: object, name: str) -> object:
        if not isinstance(page, PageView):
            raise ValueError(f"{name}() takes a page, such as $page")
        return self._views.expose(self._context.read(queries.built_in_field, page._id, name))

    def _render_alerts(self, html: object) -> object:
        if not isinstance(html, Markup) or "markdown-alert-" not in html:
            return html
        return Markup(self._views.render_alerts(str(html)))

    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        "page": _page,
        "url": _url,
        "absolute": _absolute,
        "asset": _asset,
        "image": _image,
        "files": _files,
        "related": _related,
        "render_alerts": _render_alerts,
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
