"""Carries over Hugo's output formats: feeds become settings, and the home page's text formats templates."""

from sitegen.importers.hugo.config import Config, entry
from sitegen.importers.hugo.layouts import Layouts
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_list

# The key below `feeds` for each kind of page.
_FEED_KEYS = {"home": "", "section": "sections", "taxonomy": "taxonomies", "term": "terms", "page": ""}


def output_formats(config: Config, kind: str) -> list[str]:
    """The names of the formats in which Hugo writes a kind of page."""
    usual = ["html"] if kind == "page" else ["html", "rss"]
    return [str(name).lower() for name in as_list(config.get(f"outputs.{kind}", usual))]


def convert_formats(config: Config, site: NewSite, layouts: Layouts, names: list[str]) -> None:
    """Translates the home page's outputs in these formats, and reports those of other pages."""
    for name in names:
        kinds = [kind for kind in _FEED_KEYS if name in output_formats(config, kind)]
        if "home" in kinds and layouts.convert_home_output(name):
            kinds.remove("home")
        if kinds:
            advice = (
                f"the output format '{name}' is not made: if it is needed, write it as a template in content/"
            )
            site.report.needs_review(*config.place("outputs"), advice)


def convert_feeds(config: Config, site: NewSite) -> list[str]:
    """Sets the feeds, and returns the output formats that are neither a feed nor HTML."""
    files, others = {}, []
    for name in sorted({name for kind in _FEED_KEYS for name in output_formats(config, kind)} - {"html"}):
        stem = config.get(f"outputFormats.{name}.baseName", "index")
        media_type = str(config.get(f"outputFormats.{name}.mediaType", name))
        if form := next((form for form in ("rss", "atom") if form in media_type), None):
            suffixes = entry(entry(config.get("mediaTypes"), media_type), "suffixes")
            files[form] = f"{stem}.{(as_list(suffixes) or ['xml'])[0]}"
        else:
            others.append(name)
    if not files or not config.has_kind("rss"):
        site.set("feeds", False)
        return others
    limit = config.get("services.rss.limit") or config.get("rssLimit")
    limit = limit if isinstance(limit, int) and limit > 0 else "all"
    site.set("feeds", {"formats": list(files), "files": files, "limit": limit})
    for kind, key in _FEED_KEYS.items():
        if key and {"rss", "atom"} & set(output_formats(config, kind)):
            site.set(f"feeds.{key}", True)
    return others
