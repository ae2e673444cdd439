"""The URL that Jekyll gives a document."""

import re
import unicodedata
from datetime import datetime
from posixpath import dirname, splitext
from urllib.parse import unquote

from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.documents import DATED_NAME, Document

_STYLES = {
    "date": "/:categories/:year/:month/:day/:title:output_ext",
    "pretty": "/:categories/:year/:month/:day/:title/",
    "ordinal": "/:categories/:year/:y_day/:title:output_ext",
    "weekdate": "/:categories/:year/W:week/:short_day/:title:output_ext",
    "none": "/:categories/:title:output_ext",
}
_DATE_TOKENS = {
    "year": "%Y",
    "short_year": "%y",
    "month": "%m",
    "day": "%d",
    "y_day": "%j",
    "hour": "%H",
    "minute": "%M",
    "second": "%S",
    "week": "%V",
    "w_year": "%G",
    "w_day": "%u",
    "short_month": "%b",
    "long_month": "%B",
    "short_day": "%a",
    "long_day": "%A",
}


def slugify(text: str, keeps: str = "") -> str:
    """Hyphens in the place of all but letters, digits and the characters in `keeps`. Letter case is kept."""
    characters = (char if char in keeps or unicodedata.category(char)[0] in "LMN" else "-" for char in text)
    return re.sub(r"-+", "-", "".join(characters)).strip("-")


def pattern_of(config: Config, document: Document) -> str:
    """The permalink pattern that holds for a document."""
    if own := document.get("permalink"):
        return str(own)
    style = _STYLES.get(config.permalink, config.permalink)
    ending = "/" if style.endswith("/") else ":output_ext" if style.endswith(":output_ext") else ""
    if document.collection:
        usual = style if document.collection == "posts" else f"/:collection/:path{ending}"
        pattern = str(config.collections[document.collection].get("permalink") or usual)
        return _STYLES.get(pattern, pattern)
    if document.suffix not in (".html", ".htm", ".xhtml"):
        return "/:path/:basename:output_ext"
    is_readme = document.stem.lower() == "readme" and not document.page.syntax
    return "/:path/" if document.stem == "index" or is_readme else f"/:path/:basename{ending}"


def url_of(config: Config, document: Document) -> str:
    """The path of the document's output. One that is `index.html` is given as its folder."""
    values = _values(document)
    tokens = "|".join(sorted(values, key=len, reverse=True))
    filled = re.sub(f":({tokens})", lambda token: values[token[1]], pattern_of(config, document))
    url = re.sub(r"/+", "/", "/" + unquote(filled).replace("..", "/").replace("./", ""))
    if url.endswith("/") and document.collection:  # Its file is index.html, whatever its suffix.
        return url
    if url.endswith("/"):
        url += "index"
    if not url.endswith(document.suffix):
        has_own = document.get("permalink") and re.search(r"\.(?:xml|json|txt|php|htm|xhtml|css|js)$", url)
        url += "" if has_own else document.suffix
    return re.sub(r"(?<=/)index\.html$", "", url)


def _values(document: Document) -> dict[str, str]:
    if not document.collection:
        return {"path": dirname(document.name), "basename": document.stem, "output_ext": document.suffix}
    named = DATED_NAME.match(document.stem)
    slug = str(document.get("slug") or (named[2] if named else document.stem))
    categories = document.terms("category", "categories")
    date = document.date or datetime.now()
    return {
        "collection": document.collection,
        "path": splitext(document.name)[0],
        "output_ext": document.suffix,
        "name": slugify(document.stem).lower(),
        "title": slugify(slug, "._~!$&'()+,;=@"),
        "slug": slugify(slug).lower(),
        "categories": "/".join(dict.fromkeys(name.lower() for name in categories)),
        "slugified_categories": "/".join(dict.fromkeys(slugify(name).lower() for name in categories)),
        "i_month": str(date.month),
        "i_day": str(date.day),
    } | {token: date.strftime(code) for token, code in _DATE_TOKENS.items()}
