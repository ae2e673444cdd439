"""Changes the front matter that would mean something else to sitegen."""

from posixpath import dirname, join, normpath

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
    """Edits a page's `meta`."""
    file = page.file
    for key, value in list(file.meta.items()):
        name = key.lower()
        if name in _PARAMS or (name in _TEXTS and isinstance(value, list | dict)):
            file.rename(key, f"old_{key}")
            reason = f"'{key}' is now 'old_{key}', as sitegen gives that name another meaning"
            site.report.left_out(file.path, file.line_of_key(key), reason)
        elif name in config.taxonomies and isinstance(value, str) and "," in value:
            file.meta[key] = [value]  # one term, which sitegen would part at the comma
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


def convert_aliases(config: Config, site: NewSite, pages: list[Page]) -> None:
    """Gives each alias its whole path, and drops those at which Hugo writes a page or another alias."""
    owners = {_place(page.url): page for page in pages}
    # The site's own language has the first claim, and then the page that Hugo writes last.
    for page in sorted(pages, key=lambda page: page.language == config.language)[::-1]:
        file, root = page.file, config.root(page.language)
        for key in [key for key in file.meta if key.lower() == "aliases"]:
            kept = []
            for alias in (_alias(str(each), page) for each in as_list(file.meta[key])):
                # Hugo now counts a first slash from the language's folder, and used to from the site's.
                is_outside = alias.startswith("/") and not f"{alias}/".startswith(root)
                paths = [alias, root + alias[1:]] if is_outside else [alias]
                free = [path for path in paths if _place(path) not in owners]
                if not free:
                    reason = f"the alias '{alias}': {owners[_place(alias)].file.path} has that address"
                    site.report.left_out(file.path, file.line_of_key(key), reason)
                elif page.get("draft") is not True:
                    owners |= dict.fromkeys(map(_place, free), page)
                kept += free
            if kept != as_list(file.meta[key]):
                file.meta[key] = kept


def _place(path: str) -> str:
    return path.removesuffix("index.html").strip("/").lower()


def _alias(alias: str, page: Page) -> str:
    """Hugo counts an alias with no first slash from the folder that holds the page."""
    if alias.startswith("/") or "://" in alias:
        return alias
    return normpath(join(dirname(page.url.rstrip("/")) or "/", alias)) + "/" * alias.endswith("/")
