"""Makes front matter of a document's header."""

from contextlib import suppress

from sitegen.content.asciidoc.header import Attribute, plain_title, read_header
from sitegen.content.dates import parse_date
from sitegen.content.formats.parsing import ParseInput, Places, Tree
from sitegen.content.front_matter.keys import FrontMatterReader
from sitegen.content.settings import ReadingSettings
from sitegen.content.values import Value

_PAGE_PREFIX = "page-"
# Writers give these names to the addresses that their text mentions, so they need the prefix to move a page.
_ONLY_WITH_PREFIX = ("url", "path")


def read_front_matter(
    source: ParseInput, settings: ReadingSettings
) -> tuple[dict[str, Value], dict[str, int]]:
    """The `meta` that the header of `source` gives, and the line of each key."""
    header = read_header(source.text, settings.asciidoc.attributes)
    keys = {name: each for name, each in header.items() if name not in _ONLY_WITH_PREFIX}
    if title := keys.pop("doctitle", None):
        keys.setdefault("title", title._replace(value=plain_title(title.value)))
    if "revdate" in keys and _is_date(keys["revdate"], settings):
        keys.setdefault("date", keys["revdate"])
    keys |= {name.removeprefix(_PAGE_PREFIX): each for name, each in header.items() if _is_prefixed(name)}
    tree: dict[str, Tree] = {name: each.value for name, each in keys.items()}
    if tree.get("draft") == "":
        tree["draft"] = True
    # The column is that of the name, after its colon.
    places: Places = {name: (each.line, 2) for name, each in keys.items()}
    reader = FrontMatterReader(source, places, settings, None)
    return reader.read(tree), reader.lines


def _is_prefixed(name: str) -> bool:
    return name.startswith(_PAGE_PREFIX) and name != _PAGE_PREFIX


def _is_date(revision: Attribute, settings: ReadingSettings) -> bool:
    """Whether a revision's date is a date. It may be any text, such as "Spring release"."""
    with suppress(ValueError):
        return bool(parse_date(revision.value, settings.zone, *settings.languages))
    return False
