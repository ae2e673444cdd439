"""Renders Markdown for a site that lives under /docs/."""

from typing import Any

import pytest

from sitegen.content.html.body import Body
from sitegen.content.markdown import MarkdownSettings, convert, finish_html

both_flavors = pytest.mark.parametrize("flavor", ["gfm", "python-markdown"])


class SubPathLinks:
    def __init__(self) -> None:
        self.seen: list[str] = []

    def link(self, target: str) -> str:
        self.seen.append(target)
        return "/docs" + target if target.startswith("/") else target

    def image(self, target: str) -> tuple[str, dict[str, str]]:
        return self.link(target), {"width": "8", "height": "6", "loading": "lazy"}


def render(text: str, flavor: str = "gfm", **settings: Any) -> Body:
    chosen = MarkdownSettings(flavor=flavor, **settings)
    return finish_html(convert(text, chosen), SubPathLinks(), chosen.heading_ids)
