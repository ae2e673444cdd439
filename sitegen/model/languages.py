"""Which languages a site has, and the folders in content/ that are named for them."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from sitegen.config.settings import Settings
from sitegen.content.files.names import TEMPLATE_SUFFIXES
from sitegen.content.locales import is_known_locale, is_same_language, language_tag
from sitegen.model.entries import CONTENT, join, language_named, split_language
from sitegen.model.page import Page

# Codes that are better known as file suffixes (ml, ps, sh, so, ts) are left out: a site can list them.
_CODES = (
    "af|am|ar|az|be|bg|bn|bs|ca|ckb|cs|cy|da|de|el|en|eo|es|et|eu|fa|fi|fil|fr|ga|gl|gu|he|hi|hr|hu|hy|id|is|it"
    "|ja|ka|kk|km|kn|ko|ku|lt|lv|mn|mr|ms|my|nb|ne|nl|nn|no|pa|pl|pt|ro|ru|si|sk|sl|sq|sr|sv|sw|ta|te|th|tl|tr"
    "|uk|ur|uz|vi|zh"
)
_PLAIN_CODE = rf"(?i)(?:{_CODES})(?:-[a-z]{{2,4}}){{0,2}}"


def site_languages(settings: Settings, sources: Iterable[str]) -> list[str]:
    """The site's languages, its own first: those in the settings, or else those in the files' names."""
    listed = settings.languages
    codes = sorted(listed, key=lambda code: listed[code].get("weight", 0)) or _in_names(sources)
    return [settings.language, *(code for code in codes if code.lower() != settings.language.lower())]


def _in_names(sources: Iterable[str]) -> list[str]:
    """The languages that the files' names show.

    `a.de.md` is a translation if it has `a.md` or `a.fr.md` beside it, or is a folder's page.
    """
    stems = {
        source.rpartition(".")[0] for source in sources if not source.lower().endswith(TEMPLATE_SUFFIXES)
    }
    versions: dict[str, list[str]] = defaultdict(list)
    for stem in sorted(stem for stem in stems if "." in stem):
        bare, written = split_language(stem)
        if not bare.endswith("/") and _is_code(written):
            versions[bare].append(language_tag(written))
    spellings = {
        code.lower(): code
        for stem, codes in versions.items()
        if stem in stems or len(codes) > 1 or stem.endswith(("/index", "/_index"))
        for code in codes
    }
    return sorted(spellings.values())


def _is_code(written: str) -> bool:
    """Whether part of a name is a language's code. `pt_BR` is a code, but `no_ssl` is two words."""
    if re.fullmatch(_PLAIN_CODE, written):
        return True
    code = language_tag(written)
    return code.partition("-")[0] in _CODES.split("|") and is_known_locale(code)


def language_folders(sources: Collection[str], languages: Collection[str]) -> dict[str, str]:
    """The folder of each language that has one. In a site of one language, `en/` is a section like others."""
    if len(languages) < 2:
        return {}
    tops = sorted({source.split("/")[1] for source in sources if source.count("/") > 1})
    named = {language: top for top in tops if (language := language_named(top, languages))}
    return {
        language: top
        for language, top in named.items()
        if not _holds_translations(f"{CONTENT}{top}/", language, sources, languages)
    }


def _holds_translations(
    folder: str, language: str, sources: Iterable[str], languages: Collection[str]
) -> bool:
    """Whether a folder holds translations by suffix.

    With `it/a.md` beside `it/a.it.md`, or with `it/a.de.md`, the folder is a section about IT.
    """
    stems = {source.rpartition(".")[0] for source in sources if source.startswith(folder)}
    return any(
        named != language or bare in stems
        for bare, code in map(split_language, stems)
        if (named := language_named(code, languages))
    )


def lift_own_folder(home: Page, pages: Collection[Page], folder: str) -> None:
    """Makes what is in `content/en/` the children of the English home page, as it is for other languages.

    Every page keeps its URL, and so the folder's own page stays too.
    """
    own = next((page for page in pages if page.name in (folder, f"{folder}/")), None) if folder else None
    if own is None:
        return
    prefix = own.name = f"{folder}/"
    for page in pages:
        if page.name.startswith(prefix):
            name = page.name[len(prefix) :]
            page.name, page.section = name or home.name, name.partition("/")[0] if "/" in name else ""
        if page.parent is own:
            page.parent = home
    home.pages = [*own.pages, *(page for page in home.pages if page is not own)]
    home.sections = [*own.sections, *(section for section in home.sections if section is not own)]
    if own.source and not home.has_body:
        home.source, home.title = own.source, own.title
        home.meta = {key: value for key, value in own.meta.items() if key not in ("url", "aliases")}


def counterparts(source: str, language: str, default: str, folders: Mapping[str, str]) -> list[str]:
    """Where else a file may be for a page in `language`: in its folder, in none, or in the default one's."""
    if not folders or not source.startswith(CONTENT):
        return []
    own = folders.get(language, "")
    name = source.removeprefix(CONTENT).removeprefix(f"{own}/")
    return [CONTENT + join(folder, name) for folder in (own, "", folders.get(default, ""))]


def names_language(written: str, origin: Page, target: Page, folders: Mapping[str, str]) -> bool:
    """Whether a link asks for the very language of its target, and not for the reader's."""
    *steps, name = written.split("/")
    if is_same_language(split_language(name.rpartition(".")[0])[1], target.language):
        return True
    own = folders.get(origin.language)
    is_in_folder = own and origin.source.startswith(f"{CONTENT}{own}/")
    leaves_folder = bool(is_in_folder) and steps.count("..") >= origin.source.count("/") - 1
    return leaves_folder or folders.get(target.language) in steps
