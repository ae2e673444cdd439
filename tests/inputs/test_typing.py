"""Front matter, settings and data as people type them, through a whole build."""

import pytest

from tests.sites import page

# Where YAML is read, with the lines that stand above and below it there.
YAML_FILES = {
    "content/a.md": ("\n---\n", "---\n"),
    "sitegen.yaml": ("theme: bare\n# A comment\n", ""),
    "themes/bare/theme.yaml": ("\n\n", ""),
    "data/a.yaml": ("\n\n", ""),
    "i18n/en.yaml": ("\n\n", ""),
}


def shown(site, template, pages):
    """What the layout prints for each of the pages."""
    files = {f"content/p{number}.md": text for number, text in enumerate(pages)}
    site.build({**files, "layouts/page.vm": template})
    return [site.read(f"p{number}") for number in range(len(files))]


def test_the_shape_of_front_matter_does_not_matter(site):
    pages = [
        "\n\n---\ntitle: A\n---\nB",
        "---\nTitle: A\n---\nB",
        "--- \ntitle : A\n...\nB",
        "—\ntitle:\u00a0A\n—\nB",
        '\n+++\nTITLE = "A"\n+++\nB',
        '{"title": "A"}\nB',
    ]
    assert shown(site, "$page.title|$page.content", pages) == ["A|<p>B</p>\n"] * len(pages)


def test_empty_front_matter_and_empty_keys_are_as_none(site):
    pages = ["---\n---\nB", "+++\n+++\nB", "---\n# no keys\n---\nB", page("B", title="", date="", tags="")]
    assert shown(site, "$page.content", pages) == ["<p>B</p>\n"] * len(pages)


def test_unclosed_front_matter_says_where_to_close_it(site):
    error = site.error({"content/a.md": "\n---\ntitle: A\ntags: b\n\nText\n"})
    assert (error.place, error.hint) == ("content/a.md:2:1", "add a line with only '---' after line 4")


@pytest.mark.parametrize(
    ("text", "line", "fix"),
    [
        ("params:\n\ta: 1\n", 4, "indent with spaces"),
        ("params: {}\nparams: {}\n", 4, "remove or rename one of the two"),
        ("description: Rust: a review\n", 3, 'put the text in quotes: description: "Rust: a review"'),
    ],
)
@pytest.mark.parametrize("name", YAML_FILES)
def test_a_yaml_mistake_has_the_files_own_line_and_the_fix(site, name, text, line, fix):
    above, below = YAML_FILES[name]
    error = site.error({name: above + text + below})
    assert (error.path, error.line, error.hint) == (name, line, fix)


def test_text_stays_as_typed_in_pages_settings_and_data(site):
    values = "{year: 2024, country: no, on: off, version: 1.10, zip: 01234, time: 12:30, flag: true}"
    site.settings(f"title: 2024\nlanguage: no\nparams: {{v: {values}}}")
    files = {"content/a.md": page(title="2024", v=values), "data/v.yaml": values}
    template = "$site.title.length() $title.length() $site.language\n$v\n$site.params.v\n$site.data.v"
    printed = "{year=2024, country=no, on=off, version=1.10, zip=01234, time=12:30, flag=true}"
    assert site.show(template, files).split("\n") == ["4 4 no", printed, printed, printed]


def test_a_draft_is_a_draft_however_it_is_said(site):
    drafts = [page(draft="yes"), page(Draft='"true"'), page(published="false"), "+++\ndraft = true\n+++\n"]
    files = {f"content/p{number}.md": text for number, text in enumerate(drafts)}
    report = site.build({**files, "content/_drafts/a.md": "", "content/b.md": page(draft="no")})
    assert (report.drafts, site.outputs("/index.html")) == (5, ["b/index.html"])


def test_a_taxonomy_takes_one_name_or_many(site):
    pages = {
        page(tags="python"): "[python] []",
        page(tags="a, b"): "[a, b] []",
        page(category="news"): "[] [news]",
        page(tags="[2024, no, a, a]", category="news", categories="[[x, y]]"): "[2024, no, a] [x, y, news]",
        '+++\n[taxonomies]\ntags = ["a"]\n+++\n': "[a] []",
    }
    assert shown(site, "$page.terms.tags $page.terms.categories", pages) == list(pages.values())


def test_a_date_with_no_offset_is_in_the_sites_zone(site):
    dates = {
        "2024-1-5": "2024-01-05 00:00 +0100",
        "2024-01-05 10:30": "2024-01-05 10:30 +0100",
        "2020-06-24 16:45:35 +0530": "2020-06-24 16:45 +0530",
        "5 March 2024": "2024-03-05 00:00 +0100",
        "July 4th, 2024 3 PM": "2024-07-04 15:00 +0200",
        "{created: 2024-01-05, updated: 2024-02-01}": "2024-01-05 00:00 +0100",
    }
    site.settings("timezone: Europe/Berlin")
    pages = [page(date=date) for date in dates]
    assert shown(site, '$page.date.format("yyyy-MM-dd HH:mm Z")', pages) == list(dates.values())


def test_dates_in_settings_and_data_are_in_the_sites_zone_too(site):
    site.settings("params: {d: 2024-1-5}\ntimezone: Asia/Tokyo")
    files = {"data/y.yaml": "2024-01-05", "data/t.toml": "d = 2024-01-05"}
    template = '#foreach($d in [$site.params.d, $site.data.y, $site.data.t.d])$d.format("d MMM Z");#end'
    assert site.show(template, files) == "5 Jan +0900;" * 3


@pytest.mark.parametrize(("date", "cause"), [("03/04/2024", "ambiguous"), ("2024-02-30", "has 29 days")])
def test_an_unreadable_date_is_an_error_unless_the_name_has_one(site, date, cause):
    error = site.error({"content/a.md": page(title="A", date=date)})
    assert (error.place, cause in error.message) == ("content/a.md:3:7", True)
    files = {"content/a.md": None, "content/2020-05-17-a.md": page(date=date)}
    report = site.attempt({**files, "layouts/page.vm": '$page.date.format("d MMM yyyy")'})
    assert [(each.severity, each.line) for each in report.diagnostics] == [("warning", 2)]
    assert site.read("a") == "17 May 2020"


def test_dated_undated_and_zoned_pages_have_one_order(site):
    pages = {
        "undated-b": "",
        "tokyo": page(date="2024-03-01 08:00 +0900"),
        "tie-b": page(date="2024-03-01"),
        "tie-a": "+++\ndate = 2024-03-01T01:00:00+01:00\n+++\n",
        "undated-a": "",
        "2024-03-02-named": "",
        "old": page(date="1850-01-01"),
    }
    site.build({f"content/s/{name}.md": text for name, text in pages.items()})
    assert site.read("s") == "S:[named][tie-a][tie-b][tokyo][old][undated-a][undated-b]"


def test_a_spreadsheets_csv_gives_its_records(site):
    saved = 'Price list 2024;;\r\n;;\r\nname;price;note\r\nThé;1,50;"a;b"\r\n;;\r\nCafé;2;\r\n;;\r\n'
    assert site.show("$site.data.prices", {"data/prices.CSV": saved.encode("utf-8-sig")}) == (
        "[{name=Thé, price=1,50, note=a;b}, {name=Café, price=2, note=}]"
    )
