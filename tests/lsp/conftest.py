import pytest

from tests.lsp.client import Client
from tests.sites import page

BLOG = {
    "sitegen.yaml": "theme: bare\nparams:\n  accent: teal\n",
    "content/posts/first.md": page(
        '## Getting started\n\nText.\n\n## Going on\n\n<p id="aside">x</p>\n',
        title="First post",
        date="2024-05-17",
        tags="[a]",
        mood="calm",
    ),
    "content/about.md": page("See [it](posts/first.md#going-on).\n", title="About"),
    "data/team.yaml": "lead: Ada\nmembers:\n  - name: Bo\n    role: editor\n",
    "themes/bare/macros/badge.vm": (
        "#**\n * A small label.\n * @param text What it says\n * @param kind Its colour\n"
        ' * @example #badge("new")\n *#\n#macro(badge $text $kind="plain")<b class="$kind">$text</b>#end\n'
    ),
    "themes/bare/layouts/partials/head.vm": "<title>$page.title</title>",
    "macros/card.ftl": "<#-- A box. -->\n<#macro card title level=2>${title}${level}<#nested></#macro>\n",
    "macros/note.jetx": "#macro note(String kind)${kind}${bodyContent}#end\n",
}


@pytest.fixture(scope="session")
def running_server():
    with Client() as client:
        yield client


@pytest.fixture
def blog(site):
    return site.write(BLOG)


@pytest.fixture
def editor(running_server, blog):
    """One server does for most tests, since each has a site of its own."""
    running_server.root = blog.root
    yield running_server
    for uri in list(running_server.texts):
        running_server.close(running_server.name(uri))
