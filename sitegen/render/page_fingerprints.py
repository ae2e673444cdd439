"""A fingerprint for each page, which stands for all of the local dependencies on that page."""

import weakref

from sitegen.model.memo import once_per_site
from sitegen.model.site import Site
from sitegen.sources.hashing import fingerprint


class PageFingerprints:
    """Each is worked out when it is first asked for."""

    def __init__(self, site: Site) -> None:
        self._site: Site = weakref.proxy(site)
        self._of_front_matter: dict[str, str] = {}
        self._of_page: dict[str, str] = {}

    def of_front_matter(self, page_id: str) -> str:
        if page_id not in self._of_front_matter:
            page = self._site.pages[page_id]
            own = (page.kind, page.section, page.language, page.source, page.title, page.meta, page.body)
            self._of_front_matter[page_id] = fingerprint(own)
        return self._of_front_matter[page_id]

    def of_pages(self, ids: list[str]) -> str:
        """Of their front matter, paths, parents, neighbours and terms. An id need not be a page's."""
        known = self._of_page
        for page_id in set(ids).difference(known):
            known[page_id] = self._of_one(page_id)
        return fingerprint(" ".join(map(known.__getitem__, ids)))

    def _of_one(self, page_id: str) -> str:
        if (page := self._site.pages.get(page_id)) is None:
            return ""
        place = (page.path, page.parent, self._site.siblings(page), page.terms)
        return self.of_front_matter(page_id) + fingerprint(place)


page_fingerprints = once_per_site(PageFingerprints)
