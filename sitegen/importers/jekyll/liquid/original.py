"""The Jekyll site as its templates see it: settings, data, and the documents that they can link to."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from liquid import Environment
from liquid.exceptions import LiquidError

from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.data import import_data
from sitegen.importers.jekyll.documents import Document
from sitegen.importers.jekyll.liquid.parsing import ARGUMENT, split
from sitegen.importers.jekyll.liquid.values import SCALAR, forms_of, is_empty
from sitegen.importers.jekyll.urls import slugify
from sitegen.importers.new_site import NewSite
from sitegen.importers.vtl import UntranslatableError

_HTML = re.compile(r"</?[a-zA-Z]|&#?\w+;")
_NEVER_EMPTY = re.compile(r"""(?s)["'].+["']|true|false|[1-9]\d*""")


class _BoundedEnvironment(Environment):
    """Liquid with no files to include, and with limits on its work."""

    loop_iteration_limit = 100_000
    output_stream_limit = 10_000_000
    local_namespace_limit = 10_000_000


class OriginalSite:
    """What the translation of any one template needs to know of the whole site."""

    def __init__(self, new: NewSite, config: Config, documents: list[Document], renamed: set[str]) -> None:
        self.new = new
        self.config = config
        # `page.url` and `page.path` are Jekyll's own, whatever the front matter says.
        self.new_keys = {key: f"original_{key}" for key in renamed - {"url", "path"}}
        self.documents = {document.page.path: document for document in documents}
        self.params: dict[str, Any] = new.settings.get("params", {})
        self.data = import_data(new, config)
        front_matter = (document.defaults | document.page.meta for document in documents)
        values = list(_values_by_key([self.data, self.params, *front_matter], ""))
        # Liquid prints HTML as it is, and sitegen escapes it.
        self.keys_with_html = {key for key, each in values if isinstance(each, str) and _HTML.search(each)}
        self.keys_with_empty = {key for key, each in values if is_empty(each)}
        self.keys_with_false = {key for key, each in values if each is False}
        self.forms_by_key: defaultdict[str, frozenset[str]] = defaultdict(frozenset)
        for key, each in values:
            self.forms_by_key[key] |= forms_of(each)
        others = {key for key, each in values if not isinstance(each, str | None)}
        self.keys_of_text = {key for key, each in values if isinstance(each, str)} - others
        lists = {key for key, each in values if isinstance(each, list)}
        self.maps_by_key = {key: each for key, each in values if isinstance(each, dict) and key not in lists}
        self.lacks_descriptions = any(each.is_page and not each.get("description") for each in documents)
        includes = new.source.files(config.includes_folder)
        templates = [new.source.peek(path).decode(errors="replace") for path in includes]
        templates += [document.page.body for document in documents]
        arguments = set(_include_arguments(templates))
        self.parameters_with_empty = {name for name, each in arguments if not _NEVER_EMPTY.fullmatch(each)}
        self.forms_by_parameter: defaultdict[str, frozenset[str]] = defaultdict(frozenset)
        for name, written in arguments:
            self.forms_by_parameter[name] |= self._forms_of_argument(written)
        self._liquid = _BoundedEnvironment()
        self._liquid.add_filter("relative_url", self._relative_url)
        self._liquid.add_filter("absolute_url", lambda path: config.text("url") + self._relative_url(path))
        self._liquid.add_filter("slugify", lambda text: slugify(str(text)).lower())

    def linked(self, tag: str, argument: str) -> Document | None:
        """The document that `{% link %}` or `{% post_url %}` names."""
        name = argument.strip("\"' ").lstrip("/")
        if tag == "link":
            folders = (self.config.root, self.config.folder("collections_dir", ""))
            return next(filter(None, (self.documents.get(folder + name) for folder in folders)), None)
        posts = (each for each in self.documents.values() if each.collection == "posts")
        return next((post for post in posts if post.stem == name.rpartition("/")[2]), None)

    def collections(self) -> list[dict[str, Any]]:
        """What `site.collections` holds, which becomes a param once a template asks for it."""
        listed = [{"label": name, **keys} for name, keys in sorted(self.config.collections.items())]
        self.new.set("params.collections", listed)
        return listed

    def evaluate(self, template: str, document: Document) -> str:
        """What Liquid gives today, for the places where sitegen runs no template, such as code."""
        page = document.defaults | document.page.meta | {"url": document.url, "path": document.name}
        page |= {old: page[new] for old, new in self.new_keys.items() if new in page}
        site = self.config.values | {"data": self.data, "baseurl": self.config.baseurl}
        try:
            return self._liquid.from_string(template).render(site=site, page=page)
        except LiquidError as error:
            raise UntranslatableError(str(error.message)) from None

    def _forms_of_argument(self, written: str) -> frozenset[str]:
        if written[0] in "\"'":
            return forms_of(written[1:-1])
        is_scalar = SCALAR.fullmatch(written)
        return frozenset(["bare"]) if is_scalar else self.forms_by_key[written.rpartition(".")[2]]

    def _relative_url(self, path: object) -> str:
        return str(path) if "://" in str(path) else f"{self.config.baseurl}/{str(path).lstrip('/')}"


def _values_by_key(value: Any, key: str) -> Iterator[tuple[str, Any]]:
    """Each value at any depth, with the nearest key above it."""
    yield key, value
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _values_by_key(item, name)
    elif isinstance(value, list):
        for item in value:
            yield from _values_by_key(item, key)


def _include_arguments(templates: list[str]) -> Iterator[tuple[str, str]]:
    """Each parameter that an include is given, and its argument as it was typed."""
    for template in templates:
        for token in split(template) if "include" in template else ():
            if token.name.startswith("include"):
                yield from ARGUMENT.findall(token.text)
