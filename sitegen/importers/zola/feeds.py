"""Carries over the feeds of the site, its sections and its terms."""

from sitegen.importers.new_site import NewSite
from sitegen.importers.zola.config import Config, Table
from sitegen.importers.zola.pages import Content

_FEED_MARKERS = {"atom": b"<feed", "rss": b"<rss", "json": b"jsonfeed.org"}
_USUAL_FEEDS = {"atom": "atom.xml", "rss": "rss.xml", "json": "feed.json"}


def convert_feeds(config: Config, content: Content, templates: dict[str, str], site: NewSite) -> None:
    """Sets `feeds`, so that each feed keeps its file name and, if it can, its format."""

    def has_feeds(table: Table) -> bool:
        return table.get("generate_feeds", False) or table.get("generate_feed", False)

    sections = [each.folder for each in content.sections if has_feeds(each.front_matter)]
    terms = [each.get("name", "").lower() for each in config.taxonomies if each.get("feed", False)]
    if not (sections or terms or any(map(has_feeds, config.editions))):
        site.set("feeds", False)
        return
    names = [
        name
        for each in config.editions
        if each is config or has_feeds(each)
        for name in each.texts("feed_filenames") or [each.get("feed_filename", "atom.xml")]
    ]
    files: dict[str, str] = {}
    for name in dict.fromkeys(names):
        own = _feed_format(name, templates, site)
        fitting = ["json"] if name.endswith(".json") else [own or "atom", "atom", "rss"]
        if chosen := next((each for each in fitting if each not in files), ""):
            files[chosen] = name
        if not chosen or chosen != own:
            outcome = f"has sitegen's {chosen} feed" if chosen else "is not written"
            message = f"{name} {outcome}; to keep its form, write it as the template content/{name}.vm"
            site.report.needs_review(templates.get(name, config.path), 0, message)
    site.set("feeds.formats", list(files))
    if renamed := {kind: name for kind, name in files.items() if name != _USUAL_FEEDS[kind]}:
        site.set("feeds.files", renamed)
    site.set("feeds.limit", config.get("feed_limit", 0) or "all")
    for key, owners in (("sections", sections), ("terms", terms)):
        if any(owners):
            site.set(f"feeds.{key}", sorted(set(owners) - {""}))


def _feed_format(name: str, templates: dict[str, str], site: NewSite) -> str:
    """The format that Zola writes under that name, or "" if it is none of the usual ones."""
    if name not in templates:
        return "rss" if "rss" in name else "atom"
    text = site.source.peek(templates[name])
    return next((kind for kind, marker in _FEED_MARKERS.items() if marker in text), "")
