"""Gives the aliases in front matter the paths at which Hugo writes them."""

from posixpath import dirname, join, normpath

from sitegen.importers.hugo.config import Config
from sitegen.importers.hugo.pages import Page
from sitegen.importers.new_site import NewSite
from sitegen.importers.values import as_list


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
    """The alias's whole path. One with no first slash counts from the folder that holds the page."""
    if alias.startswith("/") or "://" in alias:
        return alias
    return normpath(join(dirname(page.url.rstrip("/")) or "/", alias)) + "/" * alias.endswith("/")
