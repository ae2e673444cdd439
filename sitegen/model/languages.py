"""Which languages a site has: those that its settings list, or else those that its files' names show."""

import re
from collections import defaultdict
from collections.abc import Iterable

from sitegen.content.settings import Settings
from sitegen.content.suffixes import TEMPLATE_SUFFIXES, suffix_of

# Codes that are better known as file suffixes (ml, ps, sh, so, ts) are left out: a site can list them.
_CODES = (
    "af|am|ar|az|be|bg|bn|bs|ca|ckb|cs|cy|da|de|el|en|eo|es|et|eu|fa|fi|fil|fr|ga|gl|gu|he|hi|hr|hu|hy|id|is|it"
    "|ja|ka|kk|km|kn|ko|ku|lt|lv|mn|mr|ms|my|nb|ne|nl|nn|no|pa|pl|pt|ro|ru|si|sk|sl|sq|sr|sv|sw|ta|te|th|tl|tr"
    "|uk|ur|uz|vi|zh"
)
_WITH_CODE = rf"(?is)(.*[^/])\.((?:{_CODES})(?:-[a-z]{{2,4}}){{0,2}})"


def site_languages(settings: Settings, sources: Iterable[str]) -> list[str]:
    """The site's own language comes first."""
    listed = settings.languages
    codes = sorted(listed, key=lambda code: listed[code].get("weight", 0)) or _in_names(sources)
    return [settings.language, *(code for code in codes if code.lower() != settings.language.lower())]


def _in_names(sources: Iterable[str]) -> list[str]:
    """`a.de.md` is a translation if it has `a.md` or `a.fr.md` beside it, or is a folder's page."""
    stems = {source.rpartition(".")[0] for source in sources if suffix_of(source) not in TEMPLATE_SUFFIXES}
    versions: dict[str, list[str]] = defaultdict(list)
    for stem in sorted(stem for stem in stems if "." in stem):
        if found := re.fullmatch(_WITH_CODE, stem):
            versions[found[1]].append(found[2])
    spellings = {
        code.lower(): code[:2].lower() + code[2:]
        for stem, codes in versions.items()
        if stem in stems or len(codes) > 1 or stem.endswith(("/index", "/_index"))
        for code in codes
    }
    return sorted(spellings.values())
