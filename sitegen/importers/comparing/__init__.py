"""`--compare`: compares the new site with what the old generator built."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path

from sitegen.content.encodings.decoding import decode
from sitegen.content.files.names import HTML_SUFFIXES, suffix_of
from sitegen.diagnostics import SiteError
from sitegen.importers.comparing.moves import (
    add_redirects,
    find_moves,
    first_page_of,
    has_title,
    path_of,
    word_pairs,
)
from sitegen.importers.comparing.old_files import keep_old_files
from sitegen.importers.comparing.outline import Outline, read_outline, words_of
from sitegen.importers.dry_run import DryRun
from sitegen.importers.new_site import NewSite
from sitegen.importers.report import Comparison, ImportReport, Note, Tally
from sitegen.importers.source import SourceFolder

_FEED = re.compile(rb"<(?:rss|feed)[\s>]|jsonfeed\.org")
_FEWEST_WORDS = 6
_LEAST_KEPT_TEXT = 0.75
_EXCERPT = 70


def compare(site: NewSite, dry_run: DryRun, old_output: Path) -> Comparison:
    """Compares the two sites, and gives `site` redirects for moved pages and copies of lost files."""
    folder = SourceFolder(old_output, ImportReport())
    old = {key: _outline(folder, key) for key in folder.files() if suffix_of(key) in HTML_SUFFIXES}
    new = {key: read_outline(html) for key, html in dry_run.html.items() if suffix_of(key) in HTML_SUFFIXES}
    moves = find_moves(old, new, dry_run)
    add_redirects(site, moves, dry_run)
    pairs = {
        key: moves.get(key, key)
        for key, outline in old.items()
        if key == first_page_of(key)
        and not outline.redirect
        and moves.get(key, key) in new
        and not key.endswith("404.html")
    }
    outputs = {*dry_run.jobs, *moves}
    kinds = {key: _kind(folder, key) for key in folder.files() if not key.startswith(".") or key in outputs}
    # A copy of a page or a feed would hide that it is no longer made.
    copies = keep_old_files(site, folder, (key for key, kind in kinds.items() if kind == "file"), outputs)
    tallies = _addresses(kinds, {*outputs, *copies}) | _Contents(old, new, dry_run).compare(pairs)
    shown = {path_of(key): path_of(to) if to in dry_run.jobs else to for key, to in moves.items()}
    return Comparison(tallies, shown, [f"/{key}" for key in copies])


def _outline(folder: SourceFolder, key: str) -> Outline:
    try:
        return read_outline(decode(folder.peek(key), key, lambda warning: None))
    except SiteError:  # Its address is still compared.
        return Outline()


def _kind(folder: SourceFolder, key: str) -> str:
    """Whether an old output is a "page", a "feed" or another "file"."""
    suffix = suffix_of(key)
    if suffix in HTML_SUFFIXES:
        return "page"
    is_feed = suffix in (".xml", ".atom", ".rss", ".json") and _FEED.search(folder.peek(key)[:2000])
    return "feed" if is_feed else "file"


def _addresses(kinds: dict[str, str], outputs: set[str]) -> dict[str, Tally]:
    tallies = {f"{kind} URLs": Tally() for kind in ("page", "feed", "file")}
    for key, kind in kinds.items():
        note = Note(path_of(key), 0, "the new site has nothing at this address")
        tallies[f"{kind} URLs"].add(key in outputs, note)
    return tallies


class _Contents:
    """Compares pages. What many old pages have and the new ones lack was the old theme's, and is no loss."""

    def __init__(self, old: dict[str, Outline], new: dict[str, Outline], dry_run: DryRun) -> None:
        self._old, self._new, self._dry_run = old, new, dry_run
        parts = [outline.whole for outline in old.values() if not outline.redirect]
        self._pages_with = Counter(
            each for part in parts for each in {*part.anchors, *part.images, *part.blocks}
        )
        self._many = max(3, len(parts) // 4)
        self._tallies = {name: Tally() for name in ("heading anchors", "titles", "images", "blocks of text")}

    def compare(self, pairs: dict[str, str]) -> dict[str, Tally]:
        for old_key, new_key in pairs.items():
            job = self._dry_run.jobs[new_key]
            if self._dry_run.site.pages[job.subject].source and not job.detail:
                self._compare_page(old_key, new_key)
        return self._tallies

    def _compare_page(self, old_key: str, new_key: str) -> None:
        old, new = self._old[old_key], self._new[new_key]
        page = self._dry_run.site.pages[self._dry_run.jobs[new_key].subject]
        # A list shows parts of other pages, as its theme sees fit.
        most = self._many if page.kind == "page" else 2

        def count(name: str, items: Iterable[str], is_kept: Callable[[str], bool], message: str) -> None:
            for item in dict.fromkeys(items):
                if (kept := is_kept(item)) or self._pages_with[item] < most:
                    excerpt = item if len(item) <= _EXCERPT else f"{item[:_EXCERPT]}..."
                    self._tallies[name].add(kept, Note(path_of(old_key), 0, message.format(excerpt)))

        stems = {name.rpartition(".")[0] or name for name in new.whole.images}
        text = word_pairs(new.whole.blocks)

        def has_text(block: str) -> bool:
            wanted = word_pairs([block])
            return len(wanted & text) >= _LEAST_KEPT_TEXT * len(wanted)

        blocks = (block for block in old.content.blocks if len(words_of(block)) >= _FEWEST_WORDS)
        if page.kind != "page":
            blocks = (block for block in blocks if has_text(block) or not self._names_a_page(block))
        count("heading anchors", old.content.anchors, new.ids.__contains__, "the anchor #{} is gone")
        # A resized image has a name that starts as its original's does.
        count("images", old.content.images, lambda name: name.startswith(tuple(stems)), "{} is not shown")
        count("blocks of text", blocks, has_text, "this text is not shown: {}")
        if old.titles and page.kind not in ("home", "file"):
            note = Note(path_of(old_key), 0, f"the title was '{old.titles[0]}', and is '{page.title}'")
            self._tallies["titles"].add(has_title(old, page.title), note)

    def _names_a_page(self, block: str) -> bool:
        """Whether a block of a list is the entry of a page, by its title."""
        titles = (page.title for page in self._dry_run.site.rendered if page.kind == "page")
        return any(" " in title and title in block for title in titles)
