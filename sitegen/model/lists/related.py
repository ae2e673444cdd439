"""Finds the pages that share the most terms with a page.

A set of pages is an integer with one bit for each page of the language, newest first. A term that is on
every page then costs one operation, and not one for each page.
"""

from collections.abc import Iterator
from itertools import islice

from sitegen.model.memo import once_per_site
from sitegen.model.page import Edition, Page
from sitegen.model.site import Site

_MOST_RELATED = 10
# A rarer term's set is made again for each of its pages, because a site may have as many terms as pages.
_FEWEST_PAGES_KEPT = 8


class _TermIndex:
    """The pages of one language, and the set of pages of each term."""

    def __init__(self, edition: Edition) -> None:
        self.pages = edition.pages
        self.positions = {page: position for position, page in enumerate(self.pages)}
        self._sets: dict[Page, int] = {}

    def pages_of(self, term: Page) -> int:
        if term in self._sets:
            return self._sets[term]
        bits = bytearray(len(self.pages) // 8 + 1)
        for page in term.pages:
            byte, bit = divmod(self.positions[page], 8)
            bits[byte] |= 1 << bit
        pages = int.from_bytes(bits, "little")
        if len(term.pages) >= _FEWEST_PAGES_KEPT:
            self._sets[term] = pages
        return pages


@once_per_site
def _indexes(site: Site) -> dict[str, _TermIndex]:
    return {language: _TermIndex(edition) for language, edition in site.editions.items()}


def related_pages(site: Site, page: Page) -> list[Page]:
    """The closest pages: by the number of shared terms, then by the rarest of them, then by date."""
    if page.kind != "page" or not page.terms:
        return []
    index = _indexes(site)[page.language]
    position = index.positions[page]
    terms = [term for terms in page.terms.values() for term in terms if len(term.pages) > 1]
    terms.sort(key=lambda term: (len(term.pages), term.id))
    sets = [index.pages_of(term) ^ (1 << position) for term in terms]
    return [index.pages[other] for other in islice(_closest(sets, position), _MOST_RELATED)]


def _closest(sets: list[int], position: int) -> Iterator[int]:
    """The members of the sets: first those that are in the most, and among them those of an earlier set."""
    at_least: list[int] = []  # the members of at least one set, of at least two, and so on
    for members in sets:
        carried = members
        for count, earlier in enumerate(at_least):
            at_least[count], carried = earlier | carried, earlier & members
        if carried:
            at_least.append(carried)
    given = 0
    for level in reversed(at_least):
        for members in sets:
            if new := level & members & ~given:
                yield from _nearest_first(new, position)
                given |= new


def _nearest_first(members: int, position: int) -> Iterator[int]:
    """The members by their distance from a position; of two that are as near, the newer."""
    newer = members & ((1 << position) - 1)
    older = members ^ newer
    while newer or older:
        before, after = newer.bit_length() - 1, (older & -older).bit_length() - 1
        if newer and (not older or position - before <= after - position):
            newer ^= 1 << before
            yield before
        else:
            older ^= 1 << after
            yield after
