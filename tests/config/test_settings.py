import pytest

from sitegen.config.settings import FeedSettings, Settings
from sitegen.content.limits import Limits
from sitegen.content.markdown import MarkdownSettings
from sitegen.diagnostics import SiteError
from tests.content.reading import error_of, site_settings, warned

ABOUT = {"main": [{"name": "About", "url": "/about/", "weight": 0}]}


@pytest.mark.parametrize("text", ["", "# nothing\n", "---\n", "title:\nmenus:\nparams: ~\npaginate: true"])
def test_nothing_gives_the_defaults(text):
    assert site_settings(text) == Settings(title="Site")


@pytest.mark.parametrize(
    ("text", "name", "value"),
    [
        ("baseURL: example.org", "base_url", "https://example.org/"),
        ("base_url: localhost:8000/my docs", "base_url", "http://localhost:8000/my%20docs/"),
        ("base_url: docs", "base_url", "/docs/"),
        ("language: pt_BR", "language", "pt-BR"),
        ("timezone: america/new york", "timezone", "America/New_York"),
        ("search: yes", "search", True),
        ("taxonomies: {tag: tags, series: series}", "taxonomies", ("tags", "series")),
        ("taxonomies: [{name: tags, feed: true}]", "taxonomies", ("tags",)),
        ("taxonomies: []", "taxonomies", ()),
        ("menus: {main: [{name: About, url: /about/}]}", "menus", ABOUT),
        ("menus: {main: {About: /about/}}", "menus", ABOUT),
        ("menus: [About: /about/]", "menus", ABOUT),
        ("languages: [en, no]", "languages", {"en": {}, "no": {}}),
        ("velocity: {compat: 1.7, a: {b: c}}", "velocity", {"compat": "1.7", "a.b": "c"}),
        ("feeds: rss, json", "feeds", FeedSettings(("rss", "json"))),
        ("feeds: false", "feeds", FeedSettings(())),
        ("limits: {file_size: 1.5 KB}", "limits", Limits(file_size=1536)),
        (
            "markdown: {extensions: [admonition, toc: {permalink: true}]}",
            "markdown",
            MarkdownSettings("python-markdown", ("admonition", "toc"), {"toc": {"permalink": True}}),
        ),
    ],
)
def test_a_setting_is_read_in_each_of_its_shapes(text, name, value):
    assert getattr(site_settings(text), name) == value


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("titel: A", "did you mean 'title'?"),
        ("site_name: A", "did you mean 'title'?"),
        ("markdown: {flavour: gfm}", "did you mean 'flavor'?"),
        ("mastodon_handle: a", "your own values go under 'params'"),
    ],
)
def test_an_unknown_key_warns_with_the_nearest(text, hint):
    assert warned(site_settings, text)[1].hint == hint


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("base_url: https://example.org/?a", "cannot hold '?'"),
        ("base_url: ftp://example.org/", "is not a base URL"),
        ("language: English", "must be a language code"),
        ("permalinks: {posts: '/:yaer/'}", "unknown token :yaer"),
        ("taxonomies: [title]", "cannot have 'title'"),
        ("menus: {main: [{name: A, weight: 1}]}", "'menus.main.0' has no url"),
        ("limits: {nesting: 5000}", "between 2 and 200"),
    ],
)
def test_a_wrong_value_names_its_cause(text, cause):
    assert cause in error_of(site_settings, text).message


def test_every_mistake_is_reported_at_its_line():
    with pytest.raises(SiteError) as raised:
        site_settings("paginate: ten\nfeeds:\n  limit: -1\ntimezone: Mars\n")
    assert [error.line for error in raised.value.diagnostics] == [1, 3, 4]
