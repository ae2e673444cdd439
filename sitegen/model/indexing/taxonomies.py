"""Makes the pages of taxonomies and their terms."""

from collections import Counter
from itertools import count
from typing import NamedTuple

from sitegen.config.settings import Settings
from sitegen.content.slugs import styled_slug
from sitegen.diagnostics import Warn
from sitegen.model.collation import natural_key
from sitegen.model.page import Edition, Page, newest_first
from sitegen.model.sorting import in_order_of
from sitegen.model.urls import clean_path, folder_of, name_slug
from sitegen.patterns import lazy_pattern

_OUTER_SIGNS = lazy_pattern(r"^[.@$*&%<!?~^=]+|(?<![*!?$%>=-])[*!?$%>=-]+$")


class _Lists(NamedTuple):
    """The sections that may describe a taxonomy or a term, by path, and the pages made for the others."""

    written: dict[str, Page]
    made: list[Page]


def add_taxonomies(edition: Edition, settings: Settings, pages: list[Page], report: Warn) -> list[Page]:
    """Files the edition's pages under their terms. Returns the pages that this makes."""
    sections = (page for page in pages if page.kind == "section" and page.visibility.is_rendered)
    lists = _Lists({page.path: page for page in sections if not page.pages}, [])
    for name in settings.taxonomies:
        members = [page for page in edition.pages if page.meta.get(name)]
        if members:
            taxonomy = edition.taxonomies[name] = _list_page(
                edition, edition.home, name, name_slug(name), lists
            )
            taxonomy.terms[name] = _terms(edition, taxonomy, name, members, lists, settings.slugs.terms)
            _apply_permalinks(edition, taxonomy, name, settings, report)
    return lists.made


def _apply_permalinks(edition: Edition, taxonomy: Page, name: str, settings: Settings, report: Warn) -> None:
    """Moves a taxonomy and its terms from their usual paths to those that the settings give."""
    own, pattern = settings.taxonomy_permalinks.get(name), settings.term_permalinks.get(name)
    if not (own or pattern):
        return
    usual, key = folder_of(taxonomy.path), "taxonomy_permalinks"
    try:
        taxonomy.path = clean_path(edition.root + own.lstrip("/")) if own else taxonomy.path
        key, below = "term_permalinks", folder_of(taxonomy.path)
        whole = clean_path(edition.root + pattern.lstrip("/")) if pattern else f"{below}:slug/"
    except ValueError as error:
        report(settings.error(f"{key}.{name}", f"cannot use the permalink of '{name}': {error}"))
        return
    for term in taxonomy.terms[name]:
        term.path = whole.replace(":slug", term.path.removeprefix(usual).rstrip("/"))


def _terms(
    edition: Edition, taxonomy: Page, name: str, members: list[Page], lists: _Lists, style: str
) -> list[Page]:
    by_spelling: dict[str, Page] = {}
    by_identity: dict[tuple[str, ...], Page] = {}
    spellings = {spelling for page in members for spelling in page.meta[name]}
    slugs = {spelling: styled_slug(spelling, style) for spelling in spellings}
    wanted, taken = set(slugs.values()), set[str]()
    # Oldest first, so that a new post does not change how a term is spelt.
    claims = Counter(slug.lower() for slug in slugs.values())
    is_contested = len(claims) < len(spellings)
    for page in reversed(sorted(members, key=_seniority) if is_contested else members):
        own = page.terms[name] = []
        for spelling in page.meta[name]:
            term = by_spelling.get(spelling)
            if term is None:
                # `CI/CD` and `ci-cd` are one term; `.NET` and `net`, or `A*` and `A`, are two.
                identity = (slugs[spelling].lower(), *_OUTER_SIGNS.findall(spelling))
                term = by_identity.get(identity) or _list_page(
                    edition, taxonomy, spelling, _claim(slugs[spelling], wanted, taken), lists
                )
                by_spelling[spelling] = by_identity[identity] = term
            if not term.pages or term.pages[-1] is not page:
                term.pages.append(page)
                own.append(term)
    for spelling, term in by_spelling.items():
        if claims[slugs[spelling].lower()] == 1:
            edition.plain_terms[name, spelling] = term
    for term in by_identity.values():
        newest = sorted(term.pages, key=newest_first) if is_contested else term.pages[::-1]
        term.pages = in_order_of(term, newest)
    return sorted(by_identity.values(), key=lambda term: (natural_key(term.title, edition.language), term.id))


def _seniority(page: Page) -> tuple[float, str, str]:
    """The key that gives one of two terms their shared slug. It must not change with the order of lists."""
    return newest_first(page)[0], page.title.casefold(), page.id


def _claim(slug: str, wanted: set[str], taken: set[str]) -> str:
    """The slug, or if a term has it, the first of slug-2, slug-3... that no other term wants."""
    if slug in taken:
        slug = next(free for n in count(2) if (free := f"{slug}-{n}") not in wanted and free not in taken)
    taken.add(slug)
    return slug


def _list_page(edition: Edition, parent: Page, label: str, slug: str, lists: _Lists) -> Page:
    """A taxonomy or a term. An empty section at its path, as Hugo sites have, becomes it."""
    is_term = parent.kind == "taxonomy"
    kind = "term" if is_term else "taxonomy"
    path = f"{folder_of(parent.path)}{slug}/"
    section = parent.section if is_term else label
    if (page := lists.written.pop(path, None)) and page.parent is parent:
        parent.sections = [other for other in parent.sections if other is not page]
        page.kind, page.section = kind, section
        page.meta = {"name": label, **page.meta}
        return page
    title = label if is_term else label[0].upper() + label[1:]
    name = f"{kind}:{section}/{slug}"
    page = Page(f"{kind}:{path}", kind, name, edition.language, "", {"name": label}, title, path, section)
    page.parent = parent
    lists.made.append(page)
    return page
