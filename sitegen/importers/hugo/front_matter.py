"""Changes the front matter that would mean something else to sitegen."""

from sitegen.importers.hugo.config import Config
from sitegen.importers.hugo.pages import Page
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_list, as_map

# sitegen acts on these keys. To Hugo they are a page's own params, or name one of its layouts.
_PARAMS = (
    "layout",
    "path",
    "permalink",
    "alias",
    "redirect_from",
    "redirect_to",
    "paginate",
    "flavor",
    "render",
)
_TEXTS = ("title", "summary", "description")


def convert_front_matter(config: Config, site: NewSite, page: Page) -> None:
    """Renames or rewrites each key of a page that sitegen would read differently."""
    file = page.file
    for key, value in list(file.meta.items()):
        name = key.lower()
        if name in _PARAMS or (name in _TEXTS and isinstance(value, list | dict)):
            file.rename(key, f"old_{key}")
            reason = f"'{key}' is now 'old_{key}', as sitegen gives that name another meaning"
            site.report.left_out(file.path, file.line_of_key(key), reason)
        elif name in config.taxonomies and isinstance(value, str) and "," in value:
            file.meta[key] = [value]  # one term, which sitegen would split at the comma
        elif name == "url" and value and str(value).strip("/") != page.url.strip("/"):
            file.meta[key] = page.url
        elif name == "cascade" and any("layout" in as_map(rule) for rule in as_list(value)):
            rules = [as_map(rule).items() for rule in as_list(value)]
            file.meta[key] = [{f"old_{k}" if k == "layout" else k: v for k, v in rule} for rule in rules]
            site.report.left_out(
                file.path, file.line_of_key(key), "the cascade's 'layout' is now 'old_layout'"
            )
    if page.is_list and not page.path and (cascade := as_list(config.get("cascade"))):
        file.meta["cascade"] = [*as_list(file.meta.get("cascade")), *cascade]
