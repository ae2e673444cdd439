"""What a JBake template sees. A list or a page is read only when a template uses it."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from functools import cached_property
from typing import Any, ClassVar

from engine.host import Record, in_hash_order, with_java_methods
from sitegen.plugins.jbake.arranging import tag_uri
from sitegen.plugins.jbake.config import Config
from sitegen.plugins.models import SiteReader

_NEIGHBOURS = ("previousContent", "nextContent")
_OF_EVERY_PAGE = (
    "version", "published_date", "published_content", "all_content", "alltags", "tags", "data", "db",
)  # fmt: skip
_OF_SOME_PAGES = (
    "tag", "tag_posts", "tagged_documents", "currentPageNumber", "numberOfPages", "previousFileName",
    "nextFileName",
)  # fmt: skip
# A template may use these before any page has them.
_USUAL_KEYS = (
    "title", "date", "type", "status", "tags", "body", "file", "uri", "sourceuri", "noExtensionUri",
    "rootpath", *_NEIGHBOURS,
)  # fmt: skip


def variables_of(config: Config, page_id: str, site: SiteReader) -> dict[str, Any]:
    store = _Store(site)
    own = site.field(page_id, "variables") or {}
    variables = {f"{name}s": store.documents(f"all {name}") for name in config.document_types}
    variables |= {
        f"published_{name}s": store.documents(f"published {name}") for name in config.document_types
    }
    posts = variables["published_posts"]
    if "currentPageNumber" in own:
        end = own["currentPageNumber"] * (size := config.posts_per_page)
        variables["published_posts"] = _LazyList(lambda: posts[end - size : end])
    if "tag" in own:
        variables["tag_posts"] = store.documents(f"posts tagged {own['tag']}")
        variables["tagged_documents"] = store.documents(f"tagged {own['tag']}")

    def tag(name: str) -> dict[str, object]:
        return {
            "name": name,
            "uri": tag_uri(config, name),
            "tagged_posts": store.documents(f"posts tagged {name}"),
            "tagged_documents": store.documents(f"tagged {name}"),
        }

    return {
        **variables,
        **own,
        "content": store.document(page_id),
        "config": _options(config),
        "version": config["version"],
        "published_date": site.now(),
        "published_content": store.documents("published"),
        "all_content": store.documents("all"),
        "alltags": _LazyList(store.tags),
        "tags": _LazyList(lambda: map(tag, reversed(store.tags()))),
        "data": _Data(site),
        "db": store,
    }


def names_in(config: Config, metas: Iterable[Mapping[str, Any]]) -> dict[str, Collection[str]]:
    """The name of each variable that `variables_of` may give, with the keys of `content` and `config`."""
    lists = (f"{prefix}{name}s" for name in config.document_types for prefix in ("", "published_"))
    keys = {key for meta in metas for key in meta.get("header", ())}
    return {
        **dict.fromkeys((*lists, *_OF_EVERY_PAGE, *_OF_SOME_PAGES), ()),
        "content": keys.union(_USUAL_KEYS),
        "config": _options(config),
    }


def _options(config: Config) -> dict[str, str]:
    return {name.replace(".", "_"): value for name, value in config.options.items()}


class _LazyList(Sequence[Any]):
    """A list that is made on first use, so that only a page which uses it depends on it."""

    def __init__(self, make: Callable[[], Iterable[Any]]) -> None:
        self._make = make

    @cached_property
    def _items(self) -> list[Any]:
        return list(self._make())

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._items)

    def __getitem__(self, position: Any) -> Any:
        return self._items[position]


class _Document(Record):
    """`content`, and each page in a list."""

    def __init__(self, store: "_Store", page_id: str) -> None:
        self._store, self._site, self._id = store, store.site, page_id

    @cached_property
    def _header(self) -> dict[str, Any]:
        return dict(self._site.field(self._id, "header") or {})

    def field(self, name: str) -> object:
        if "file" in self._header:
            if name == "body":
                return self._site.body(self._id)
            if name in _NEIGHBOURS:
                other = self._site.value(f"{name} of {self._id}")
                return other and self._store.document(other)
            if name == "date" and name not in self._header:
                return self._site.now()
        return deepcopy(self._header.get(name))

    def fields(self) -> Iterable[str]:
        return list(dict.fromkeys([*self._header, *(("date", "body") if "file" in self._header else ())]))


class _Store(Record):
    """`db`, through which a template queries the documents."""

    def __init__(self, site: SiteReader) -> None:
        self.site = site
        self._documents: dict[str, _Document] = {}

    def document(self, page_id: str) -> _Document:
        return self._documents.get(page_id) or self._documents.setdefault(page_id, _Document(self, page_id))

    def documents(self, name: str) -> _LazyList:
        return _LazyList(lambda: map(self.document, self.site.value(name) or ()))

    def tags(self) -> list[str]:
        return list(self.site.value("tags"))

    def tags_of_posts(self) -> list[str]:
        sources = sorted(self.site.value("published post") or ())
        return in_hash_order(
            tag for each in sources for tag in self.site.field(each, "header").get("tags", ())
        )

    methods: ClassVar[Mapping[str, Callable[..., object]]] = {
        "getDocumentByUri": lambda store, uri: store.documents(f"at {uri}"),
        "getAllContent": lambda store, name: store.documents(f"all {name}"),
        "getPublishedContent": lambda store, name: store.documents(f"published {name}"),
        "getPublishedPosts": lambda store: store.documents("published post"),
        "getPublishedPages": lambda store: store.documents("published page"),
        "getPublishedPostsByTag": lambda store, tag: store.documents(f"posts tagged {tag}"),
        "getPublishedDocumentsByTag": lambda store, tag: store.documents(f"tagged {tag}"),
        "getDocumentCount": lambda store, name: len(store.documents(f"all {name}")),
        "getPublishedCount": lambda store, name: len(store.documents(f"published {name}")),
        "getAllTags": tags,
        "getTags": tags_of_posts,
    }


class _Data(Record):
    """`data`, whose `get` takes the path of a file in data/. A file that is a list has it as `data`."""

    def __init__(self, site: SiteReader) -> None:
        self._site = site
        self._files: dict[str, object] = {}

    def _get(self, path: str) -> object:
        if path not in self._files:
            first, *rest = str(path).rpartition(".")[0].split("/")
            value = self._site.data(first)
            for key in rest:
                value = value.get(key) if isinstance(value, dict) else None
            if isinstance(value, list):
                value = {"data": value}
            self._files[path] = with_java_methods({} if value is None else value)
        return self._files[path]

    methods: ClassVar[Mapping[str, Callable[..., object]]] = {"get": _get}
