"""A version of each page, so that after a new post only the pages that changed have their fields checked."""

from collections.abc import Mapping

from xxhash import xxh3_64_intdigest

from sitegen.model.site import Site

# The fields that cannot change while a page's version and the settings stay the same.
VERSIONED_FIELDS = (
    "title", "url", "permalink", "date", "updated", "draft", "kind", "section", "source", "language",
    "parent", "prev", "next", "terms",
)  # fmt: skip


def page_versions(site: Site, encoded_meta: Mapping[str, str]) -> dict[str, int]:
    """A hash of each page's front matter and of its `VERSIONED_FIELDS`, by the page's id.

    `encoded_meta` has the cached text of the front matter of each page that has it just as it was written.
    """
    versions = {}
    for page in site.pages.values():
        meta, (before, after) = encoded_meta.get(page.id) or repr(page.meta), site.siblings(page)
        own = (page.kind, page.section, page.language, page.source, page.title, page.path, repr(page.body))
        others = [other.id if other else "" for other in (page.parent, before, after)]
        for taxonomy, terms in page.terms.items():
            others += (f"\n{taxonomy}", *[term.id for term in terms])
        text = "\0".join((meta, *own, *others))
        versions[page.id] = xxh3_64_intdigest(text.encode("utf-8", "surrogatepass"))
    return versions
