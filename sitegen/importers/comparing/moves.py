"""Finds where the pages whose addresses were lost are now, and makes the old addresses lead there."""

import re
from collections.abc import Iterator
from itertools import pairwise
from urllib.parse import quote, unquote, urljoin, urlsplit

from sitegen.content.encodings.decoding import decode
from sitegen.importers.comparing.outline import Outline, words_of
from sitegen.importers.dry_run import DryRun
from sitegen.importers.new_site import NewSite
from sitegen.importers.pages import SourcePage
from sitegen.importers.report import ImportReport
from sitegen.importers.source import SourceFolder
from sitegen.model.urls import clean_path, output_of

_LEAST_SHARED_TEXT = 0.6
_FEWEST_PAIRS = 8
_LATER_PAGE = re.compile(r"(?<![^/])page/?\d+(?:/index)?\.html\Z")


def path_of(output: str) -> str:
    """The path in the site of an output file."""
    return f"/{output}".removesuffix("index.html") if f"/{output}".endswith("/index.html") else f"/{output}"


def first_page_of(output: str) -> str:
    """The output of the list that `page/2/` belongs to. Any other output is its own first page."""
    return _LATER_PAGE.sub("index.html", output)


def word_pairs(blocks: list[str]) -> set[tuple[str, str]]:
    """Each pair of adjacent words, by which two texts are compared."""
    words = words_of(" ".join(blocks))
    return set(pairwise(words))


def has_title(old: Outline, title: str) -> bool:
    """Whether the old page shows this title. A theme may put the site's name beside it."""
    wanted = " ".join(words_of(title))
    return any(f" {wanted} " in f" {' '.join(words_of(each))} " for each in old.titles)


def find_moves(old: dict[str, Outline], new: dict[str, Outline], dry_run: DryRun) -> dict[str, str]:
    """For each old output that the new site lacks, the output or the outside URL to lead it to."""
    lost = {key: outline for key, outline in old.items() if key not in dry_run.jobs and _is_usable(key)}
    # A page that was there before, other than as a redirect, has not come from another address.
    arrived = {
        key: word_pairs(outline.content.blocks)
        for key, outline in new.items()
        if lost and (key not in old or old[key].redirect) and not dry_run.jobs[key].detail
    }
    moves = {}
    for key, outline in lost.items():
        if first_page_of(key) in dry_run.jobs:
            moves[key] = first_page_of(key)
        elif not outline.redirect:
            scores = sorted(_scores(key, outline, arrived, dry_run), reverse=True)
            if scores and (len(scores) == 1 or scores[0][0] > scores[1][0]):
                moves[key] = scores[0][1]
    for key, outline in lost.items():
        if outline.redirect and (target := _target(key, outline.redirect, moves, dry_run)):
            moves[key] = target
    return moves


def _is_usable(output: str) -> bool:
    try:
        return output_of(clean_path(quote(path_of(output)))) == output
    except ValueError:
        return False


def _scores(
    old_key: str, old: Outline, arrived: dict[str, set[tuple[str, str]]], dry_run: DryRun
) -> Iterator[tuple[float, str]]:
    """How like the old page each new one is that may be it: by two of its title, its name and its text."""
    pairs = word_pairs(old.content.blocks)
    for key, new_pairs in arrived.items():
        page = dry_run.site.pages[dry_run.jobs[key].subject]
        shared = len(pairs & new_pairs) / max(len(pairs), len(new_pairs), _FEWEST_PAIRS)
        is_named = _last_name(old_key) == _last_name(key)
        if (is_named or shared >= _LEAST_SHARED_TEXT / 2) and has_title(old, page.title):
            yield 1 + is_named + shared, key
        elif shared >= _LEAST_SHARED_TEXT and page.kind == "page":
            yield is_named + shared, key


def _last_name(output: str) -> list[str]:
    return words_of(path_of(output).removesuffix(".html").rstrip("/").rpartition("/")[2])


def _target(key: str, url: str, moves: dict[str, str], dry_run: DryRun) -> str:
    """Where an old redirect should lead now, or "" if its target is gone too."""
    address = dry_run.site.address
    try:
        parts = urlsplit(urljoin(address.permalink(path_of(key)), url))
    except ValueError:
        return ""
    path = "/" + unquote(parts.path).removeprefix(unquote(address.base_path)).lstrip("/")
    if parts.netloc and address.origin and parts.netloc != urlsplit(address.origin).netloc:
        return parts.geturl() if parts.scheme in ("http", "https") else ""
    outputs = (moves.get(each, each) for each in (output_of(path), output_of(f"{path}/")))
    return next((output for output in outputs if output in dry_run.jobs), "")


def add_redirects(site: NewSite, moves: dict[str, str], dry_run: DryRun) -> None:
    """Gives a page that has a file an alias, and lists the other moves in the settings."""
    for old, new in sorted(moves.items()):
        job = dry_run.jobs.get(new)
        path = quote(path_of(old)) if set("%#?") & set(old) else path_of(old)
        if job and job.kind == "page" and not job.detail and site.has(job.subject):
            _add_alias(site, job.subject, path)
        else:
            site.settings.setdefault("redirects", {})[path] = quote(path_of(new)) if job else new


def _add_alias(site: NewSite, file: str, alias: str) -> None:
    text = decode(site.read(file), file, site.report.add_diagnostic)
    # The paths of the new site must not mix with the original's, in the report or among the lines of keys.
    page = SourcePage(SourceFolder(site.source.root, ImportReport()), file, text)
    key = next((key for key in page.meta if key.lower() == "aliases"), "aliases")
    known = page.meta.get(key) or []
    page.meta[key] = [*(known if isinstance(known, list) else [known]), alias]
    site.write(file, page.text(), site.origins.get(file, ""))
