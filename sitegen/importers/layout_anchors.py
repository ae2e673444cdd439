"""Keeps a page's links to the elements of an old layout, such as `#comments`, from leading nowhere."""

import re
from collections.abc import Iterable

from sitegen.importers.edits import find_outside_code
from sitegen.importers.new_site import NewSite
from sitegen.importers.pages import SourcePage

_FRAGMENT_LINK = re.compile(r"""(?:\]\(|\]:[ \t]*|\bhref=["'])#([\w-]+)(?=[\s)"']|\Z)""")


class LayoutAnchors:
    """The ids that the templates in some folders spell out. The first folder's have precedence."""

    def __init__(self, site: NewSite, folders: Iterable[str]) -> None:
        self._site = site
        self._files: dict[str, str] = {}
        for path in (path for folder in folders for path in site.source.files(folder)):
            if path.endswith(".html") and "shortcodes/" not in path:
                for name in re.findall(r'\sid="([\w-]+)"', site.source.peek(path).decode(errors="replace")):
                    self._files.setdefault(name, path)

    def keep(self, page: SourcePage) -> None:
        """Ends the page with an anchor for each of these ids that its original body links to."""
        original, kept = page.original_body, set()
        for link in find_outside_code(_FRAGMENT_LINK, original) if self._files else ():
            name = link[1]
            words = r"\W+".join(re.findall(r"[^\W_]+", name))
            heading = rf"^#+\W+{words}\W*$|^{words}\W*\n[=-]"
            own = rf"""(?im)(?:\b(?:id|name)=["']?|\{{:? *#){name}(?![\w-])|{heading}"""
            origin = self._files.get(name)
            if not origin or origin in self._site.origins.values():  # A macro still writes its ids.
                continue
            if name not in kept and not re.search(own, original):
                kept.add(name)
                page.body = f'{page.body.rstrip()}\n\n<span id="{name}"></span>\n'
                message = f"#{name} was in {origin}: the link now leads to the end of the page"
                self._site.report.needs_review(page.path, page.line_at(link.start()), message)
