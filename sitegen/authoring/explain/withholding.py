"""Why a page or a file is left out of the site, or out of its lists."""

from sitegen.authoring.explain.dependencies import Row
from sitegen.model.page import Page
from sitegen.model.site import Site
from sitegen.model.visibility import is_in_drafts

_REASONS = {
    "draft": "is a draft; --drafts includes it, and so does serve",
    "future": "is dated in the future, {date}; --future includes it",
    "expired": "expired on {date}; remove or change the expiry date to publish it again",
    "unrendered": "has no page of its own, because of render, build.render or headless, here or above",
}


def skipped_rows(site: Site, source: str) -> list[Row]:
    return [("skipped", _why_skipped(site, source))]


def _why_skipped(site: Site, source: str) -> str:
    if source in site.withheld_links:
        return (
            f"it is copied only if a page uses it: {site.withheld_links[source]} links to it, and is left out"
        )
    if source in site.on_demand:
        return "it is copied only if a page uses it: its own page is left out, or has publishResources off"
    if is_in_drafts(source) and not site.selection.drafts:
        return "it is a draft, as is every file in _drafts/; --drafts includes it, and so does serve"
    skip = site.skipped.get(source) or site.skipped_files.get(source)
    if skip is None:
        return "only drafts or future pages give rise to it; --drafts and --future include them"
    who = "it" if skip.because == source else f"its folder's page, {skip.because},"
    return f"{who} {_REASONS[skip.reason].format(date=skip.date)}"


def left_out_rows(page: Page) -> list[Row]:
    visibility = page.visibility
    is_listed = visibility.is_listed
    places = {
        "the site's lists" if visibility.listing == "local" else "all lists": is_listed,
        "feeds": visibility.listing != "never" and visibility.in_feeds,
        "the sitemap": is_listed and visibility.in_sitemap,
        "search": is_listed and visibility.in_search,
    }
    missing = ", ".join(place for place, is_in in places.items() if not is_in)
    rows: list[Row] = [("left out of", f"{missing}, by its front matter or a folder's")] if missing else []
    return rows + ([("expires", str(visibility.expiry_date))] if visibility.expiry_date else [])
