"""Completes the links that only some hosts can follow."""

import re
from functools import partial
from posixpath import dirname, join, normpath

from sitegen.importers.edits import replace_outside_code
from sitegen.importers.jekyll.config import Config
from sitegen.importers.jekyll.documents import Document

_LINK = re.compile(r"""(?:\]\(|\]: +|\bhref=["'])([^\s"'()#?]+)""")


def complete_links(config: Config, pages: list[Document]) -> None:
    """Adds `.html` to links such as `/about`, which reach about.html only on some hosts."""
    urls = {page.url for page in pages}

    def completed(origin: str, link: re.Match[str]) -> str:
        path = normpath(join(dirname(origin), link[1]))
        path = path if f"{path}.html" in urls else path.removeprefix(config.baseurl)
        is_short = f"{path}.html" in urls and f"{path}/" not in urls and not link[1].endswith(("/", "."))
        return f"{link[0]}.html" if is_short else link[0]

    for page in pages:
        page.page.body = replace_outside_code(_LINK, partial(completed, page.url), page.page.body)
