"""JBake's pages: the documents, their lists, and the index, archive, feed, sitemap and tag pages."""

import posixpath
from collections.abc import Callable, Iterator, Mapping
from datetime import datetime
from typing import Any

from engine.host import in_hash_order
from sitegen.content.files.names import loose
from sitegen.content.pages import PageRecord
from sitegen.diagnostics import Warn, warning
from sitegen.plugins.jbake.config import GENERATED_TYPES, Config
from sitegen.plugins.jbake.headers import header_of, root_path
from sitegen.plugins.models import ArrangedPage, Arrangement

Headers = dict[str, dict[str, Any]]  # by source, newest first


def arrange(
    config: Config, records: Mapping[str, PageRecord], is_due: Callable[[datetime], bool], report: Warn
) -> Arrangement:
    """JBake's pages for a site's records.

    Each page's front matter has its `header`, and that of a generated one its own `variables` too.
    """
    read = {
        source: header_of(config, source, records[source], report) for source in sorted(records, reverse=True)
    }
    found = [(source, header) for source, header in read.items() if header]
    headers: Headers = {}
    pages = []
    for source, header in sorted(found, key=lambda item: _age(item[1])):
        meta = {"layout": config.template(header["type"]), "header": header}
        if header["status"] == "published-date":
            if "date" in header and not is_due(header["date"]):
                # With a date, sitegen leaves the page out, and knows when to arrange the site again.
                pages.append(ArrangedPage(source, header["uri"], meta | {"date": header["date"]}))
                continue
            header["status"] = "published"
        headers[source] = header
        pages.append(
            ArrangedPage(
                source, _output(config, header), meta | {"title": records[source].meta.get("title", "")}
            )
        )
    values = _lists(config, headers) | _neighbours(config, headers)
    values |= {f"at {header['uri']}": [source] for source, header in headers.items()}
    return Arrangement(
        list(_one_for_each_output([*_generated_pages(config, values), *pages], report)), values
    )


def _one_for_each_output(pages: list[ArrangedPage], report: Warn) -> Iterator[ArrangedPage]:
    """The pages, with any whose output a generated page has taken marked as not rendered.

    JBake writes a generated page over a document, and tags such as `Java` and `java` may share a file.
    """
    generated: dict[str, str] = {}
    for page in pages:
        if other := generated.get(loose(page.output)):
            message = f"{page.output} is not written, because the generated page {other} has its place"
            hint = "rename the file or the tag, or turn the generated page off in params"
            report(warning("list-collision", message, page.meta["header"].get("file", ""), hint=hint))
            page.meta["render"] = False
        elif "variables" in page.meta:
            generated[loose(page.output)] = page.output
        yield page


def tag_uri(config: Config, tag: str) -> str:
    return posixpath.join(config["tag.path"], tag.lstrip("/") + config["output.extension"])


def _age(header: dict[str, Any]) -> float:
    """A sort key that puts the newest first. A page with no date has that of the build."""
    return -header["date"].timestamp() if "date" in header else float("-inf")


def _output(config: Config, header: dict[str, Any]) -> str:
    stem, extension = posixpath.splitext(header["uri"])
    return f"{stem}{config['draft.suffix'] if header['status'] == 'draft' else ''}{extension}"


def _lists(config: Config, headers: Headers) -> dict[str, Any]:
    """The sources in each list, and under "tags" the names of the tags."""
    lists: dict[str, list[str]] = {"all": [], "published": []}
    for page_type in config.document_types:
        for source, header in headers.items():
            if header["type"] != page_type:
                continue
            names = ["all", f"all {page_type}"]
            if header["status"] == "published":
                own = dict.fromkeys(header.get("tags", ()))
                names += ["published", f"published {page_type}", *(f"tagged {tag}" for tag in own)]
                names += [f"posts tagged {tag}" for tag in own if page_type == "post"]
            for name in names:
                lists.setdefault(name, []).append(source)
    # JBake collects the tags in a HashSet, type by type and in the order of the paths.
    by_type = (sorted(lists.get(f"published {page_type}", ())) for page_type in config.document_types)
    tags = (tag for sources in by_type for source in sources for tag in headers[source].get("tags", ()))
    return lists | {"tags": in_hash_order(tags)}


def _neighbours(config: Config, headers: Headers) -> dict[str, Any]:
    """Each page's next and previous one, among the published pages of its type. The next is the newer."""
    values: dict[str, Any] = {}
    for page_type in config.document_types:
        sources = [source for source, header in headers.items() if header["type"] == page_type]
        for name, ordered in (("nextContent", sources), ("previousContent", sources[::-1])):
            last = None
            for source in ordered:
                values[f"{name} of {source}"] = last
                last = source if headers[source]["status"] == "published" else last
    return values


def _generated_pages(config: Config, values: dict[str, Any]) -> Iterator[ArrangedPage]:
    for page_type, option in GENERATED_TYPES.items():
        for output, variables in _outputs(config, page_type, values) if config.is_on(option) else ():
            header = {
                "type": "tags" if page_type == "tagsindex" else page_type,
                "rootpath": root_path(output),
            }
            meta = {"layout": config.template(page_type), "header": header, "variables": variables}
            yield ArrangedPage(f"{page_type}:{output}", output, meta)


def _outputs(config: Config, page_type: str, values: dict[str, Any]) -> list[tuple[str, dict[str, Any]]]:
    if page_type == "masterindex":
        return list(_index_pages(config, len(values.get("published post", ()))))
    if page_type == "tag":
        return [(tag_uri(config, tag), {"tag": tag}) for tag in values["tags"]]
    return [(tag_uri(config, "index") if page_type == "tagsindex" else config[f"{page_type}.file"], {})]


def _index_pages(config: Config, posts: int) -> Iterator[tuple[str, dict[str, Any]]]:
    file = config["index.file"]
    if not config.is_on("index.paginate"):
        yield file, {}
        return
    total = max(1, -(-posts // config.posts_per_page))
    for number in range(1, total + 1):
        variables: dict[str, Any] = {"currentPageNumber": number, "numberOfPages": total}
        if number > 1:
            variables["previousFileName"] = f"{number - 1}/" if number > 2 else ""
        if number < total:
            variables["nextFileName"] = f"{number + 1}/"
        yield f"{number}/{file}" if number > 1 else file, variables
