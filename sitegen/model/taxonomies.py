"""Makes the pages of taxonomies and their terms."""

from sitegen.content.slugs import slugify
from sitegen.model.page import Edition, Page, newest_first
from sitegen.model.urls import folder_of, name_slug


def add_taxonomies(edition: Edition, names: tuple[str, ...]) -> list[Page]:
    """Files the edition's pages under their terms. Returns the pages that this makes."""
    made: list[Page] = []
    for name in names:
        members = [page for page in edition.pages if page.meta.get(name)]
        if members:
            taxonomy = edition.taxonomies[name] = _list_page(edition, edition.home, "taxonomy", name, made)
            taxonomy.terms[name] = _terms(edition, taxonomy, name, members, made)
    return made


def _terms(edition: Edition, taxonomy: Page, name: str, members: list[Page], made: list[Page]) -> list[Page]:
    by_spelling: dict[str, Page] = {}
    by_slug: dict[str, Page] = {}
    # Oldest first, so that a new post does not change how a term is spelt.
    for page in reversed(members):
        own = page.terms[name] = []
        for spelling in page.meta[name]:
            term = by_spelling.get(spelling)
            if term is None:
                slug = slugify(spelling)
                term = by_slug.get(slug) or _list_page(edition, taxonomy, "term", spelling, made)
                by_spelling[spelling] = by_slug[slug] = term
            if not term.pages or term.pages[-1] is not page:
                term.pages.append(page)
                own.append(term)
    for term in by_slug.values():
        term.pages.sort(key=newest_first)
    return sorted(by_slug.values(), key=lambda term: (term.title.casefold(), term.id))


def _list_page(edition: Edition, parent: Page, kind: str, label: str, made: list[Page]) -> Page:
    """A taxonomy or a term. An empty section at its path, as Hugo sites have, becomes it."""
    is_term = kind == "term"
    slug = slugify(label) if is_term else name_slug(label)
    path = f"{folder_of(parent.path)}{slug}/"
    section = parent.section if is_term else label
    for page in parent.sections:
        if page.path == path and not page.pages:
            parent.sections.remove(page)
            page.kind, page.section = kind, section
            page.meta = {"name": label, **page.meta}
            return page
    title = label if is_term else label[0].upper() + label[1:]
    name = f"{kind}:{section}/{slug}"
    page = Page(f"{kind}:{path}", kind, name, edition.language, "", {"name": label}, title, path, section)
    page.parent = parent
    made.append(page)
    return page
