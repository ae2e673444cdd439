"""The posts of Material's blog plugin, and the addresses of its lists."""

import re
from datetime import date
from posixpath import join, normpath
from typing import Any

from babel.dates import format_date

from sitegen.content.markdown.titles import find_title_heading
from sitegen.importers.mkdocs.anchors import unicode_slug
from sitegen.importers.mkdocs.config import Config
from sitegen.importers.mkdocs.files import DocsFiles
from sitegen.importers.new_site import NewSite
from sitegen.importers.pages import SourcePage


class Blog:
    """The blog, if the site has one."""

    def __init__(self, config: Config, files: DocsFiles, site: NewSite) -> None:
        self._config = config
        self._files = files
        self._site = site
        self._folder = self._option("blog_dir", "blog")
        self._posts = normpath(self._option("post_dir", "{blog}/posts").replace("{blog}", self._folder))
        self._lists: set[str] = set()

    def has_post(self, name: str) -> bool:
        return "blog" in self._config.plugins and name.startswith(f"{self._posts}/")

    def import_post(self, name: str, page: SourcePage) -> str:
        """Converts a post's front matter, and returns the path that the post had."""
        if isinstance(dates := page.meta.get("date"), dict):
            page.meta["date"] = dates.get("created")
            page.meta |= {"updated": dates["updated"]} if "updated" in dates else {}
        day = _as_date(page.meta.get("date"))
        if day is None:
            self._site.report.needs_review(page.path, 1, "the post has no date, so its address is its file's")
            return self._files.url_path(name)
        written = page.meta.get("categories")
        categories = [unicode_slug(str(each)) for each in written] if isinstance(written, list) else []
        title = str(page.meta.get("title") or find_title_heading(page.body))
        self._lists.add(
            self._path("archive_url_format", "archive/{date}", date=format_date(day, "yyyy", "en"))
        )
        self._lists.update(
            self._path("categories_url_format", "category/{slug}", slug=each) for each in categories
        )
        return self._path(
            "post_url_format",
            "{date}/{slug}",
            date=format_date(day, self._option("post_url_date_format", "yyyy/MM/dd"), "en"),
            slug=str(page.meta.get("slug") or unicode_slug(title)),
            categories="/".join(categories[:1]),
            file=name.removeprefix(f"{self._posts}/").rpartition(".")[0],
        )

    def finish(self) -> None:
        """Makes the blog's page list the posts, and leads the other lists to it."""
        index = normpath(join(self._folder, "index.md"))
        if not self._lists:
            return
        for name in filter(self.has_post, self._files.others):
            # The plugin published it outside the posts' folder, and the posts link to it inside.
            moved = join(self._folder, name.removeprefix(f"{self._posts}/"))
            if normpath(moved) not in self._files.others:
                self._site.copy(self._files.origin(name), f"static/{moved}")
        is_written = self._site.has(f"content/{index}")
        text = (
            self._site.read(f"content/{index}").decode().replace("\r\n", "\n") if is_written else "# Blog\n"
        )
        page = SourcePage(self._site.source, self._files.origin(index), text)
        page.meta["paginate"] = {"from": self._posts, "size": 10}
        self._site.write(f"content/{index}", page.text(), page.path if is_written else "")
        self._site.settings.setdefault("redirects", {}).update(dict.fromkeys(sorted(self._lists), index))
        self._config.needs_review(
            "plugins.blog", "the blog's archive and category pages now lead to its first page"
        )

    def _option(self, name: str, default: str) -> str:
        return self._config.option("blog", name, default)

    def _path(self, option: str, default: str, **values: str) -> str:
        filled = re.sub(r"\{(\w+)\}", lambda found: values.get(found[1], ""), self._option(option, default))
        return self._files.url_path(normpath(f"{self._folder}/{filled}").strip("/") + ".md")


def _as_date(value: Any) -> date | None:
    try:
        return date.fromisoformat(str(value)[:10])
    except ValueError:
        return None
