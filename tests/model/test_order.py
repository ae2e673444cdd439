import pytest

from sitegen.model.collation import natural_key
from tests.sites import page

CHILDREN = {"layouts/section.vm": "$page.children $paginator.pages"}


@pytest.mark.parametrize(
    ("language", "names"),
    [
        ("en", ["1.9", "1.10", "a", "Part", "part 2", "Part 03", "Part 10", "Part A", "“Quoted”", "z"]),
        ("fr", ["Eau", "École", "E\u0301glise", "Etre", "Œuf", "Oiseau", "Zèbre"]),
        ("de", ["Apfel", "Ärger", "Arm", "Straße", "Strauch"]),
        ("sv-FI", ["Arm", "Zon", "Åka", "Ägg", "Öl"]),
        ("es", ["nube", "ñandú", "oso"]),
        ("pl", ["lato", "łapa", "mak"]),
        ("ru", ["ёж", "ель", "июль", "йод", "я"]),
        ("ja", ["第２章", "第１０章"]),
        ("en", ["9" * 5000, "1" * 5001]),
    ],
)
def test_names_sort_as_a_reader_of_the_language_expects(language, names):
    keys = [natural_key(name, language) for name in names]
    assert keys == sorted(set(keys))


def test_pages_and_terms_are_in_natural_order(site):
    titles = {"a": "Part 10", "b": "Part 2", "c": "Émile", "d": "Zoe"}
    site.build({f"content/{name}.md": page(title=title, tags=title) for name, title in titles.items()})
    assert site.read("") == "My site:[Émile][Part 2][Part 10][Zoe]"
    assert [term.split(" /")[0] for term in site.read("tags").split("[")[1:]] == [
        "Émile",
        "Part 2",
        "Part 10",
        "Zoe",
    ]


@pytest.mark.parametrize(
    "names",
    [
        ("01-a.md", "02-b.md", "x.md"),
        ("2_b.md", "10_a.md", "1st.md"),
        ("1.2-a.md", "1.10-a/index.md", "2. a.md"),
        ("part-1.md", "part-2.md", "part-10.md"),
        ("part-1.md", "part-2.md", "glossary.md"),
    ],
)
def test_numbered_files_are_in_the_order_of_their_numbers(site, names):
    site.build(
        {**CHILDREN, **{f"content/s/{name}": f"# {title}" for name, title in zip(names, "CBA", strict=True)}}
    )
    assert site.read("s") == "[C, B, A] [C, B, A]"


def test_numbered_folders_keep_their_pages_together(site):
    files = {"01-start/z.md": "", "01-start/02-y.md": "", "02-more/01-b.md": "", "02-more/a.md": ""}
    site.build({**CHILDREN, **{f"content/s/{name}": text for name, text in files.items()}})
    assert site.read("s") == "[Start, More] [y, z, b, a]"
    assert "s/01-start/02-y/index.html" in site.outputs()


def test_a_date_or_a_lone_number_in_a_name_keeps_its_meaning(site):
    site.build(
        {**CHILDREN, **{f"content/s/{name}.md": "" for name in ("2024-01-01-z", "2024-02-01-y", "10-tips")}}
    )
    assert site.read("s") == "[10-tips, y, z] [y, z, 10-tips]"


@pytest.mark.parametrize(("name", "text", "path"), [("01-a", "", "01-a"), ("a", "Text.\n\n### Late", "late")])
def test_the_title_token_does_not_follow_a_better_title(site, name, text, path):
    site.settings("permalinks: {s: '/:title/'}").build({f"content/s/{name}.md": text})
    assert site.read(path).startswith("a|")


@pytest.mark.parametrize(
    ("sort_by", "order"),
    [
        ("none", "bAC"),
        ("date", "CbA"),
        ("date asc", "bCA"),
        ("update_date", "bCA"),
        ("title", "AbC"),
        ("Title:desc", "CbA"),
        ("-title", "CbA"),
        ("title_bytes", "ACb"),
        ("weight desc", "AbC"),
        ("filename", "CAb"),
        ("slug", "bCA"),
    ],
)
def test_sort_by_orders_a_folder(site, sort_by, order):
    files = {
        "content/s/_index.md": page(sort_by=sort_by),
        "content/s/x.md": page(title="C", date="2024-02-01"),
        "content/s/y.md": page(title="A", weight=2),
        "content/s/z.md": page(title="b", date="2024-01-01", updated="2024-03-01", weight=1, slug="a"),
    }
    site.build({**files, "layouts/section.vm": "$page.children $paginator.pages $page.pages[0].next"})
    listed = f"[{', '.join(order)}]"
    assert site.read("s") == f"{listed} {listed} {order[1]}"


def test_sort_by_orders_the_home_page_but_not_its_feed(site):
    files = {"_index": page(sort_by="date asc"), "2024-01-01-a": "", "s/2024-01-02-b": ""}
    site.build({f"content/{name}.md": text for name, text in files.items()})
    assert site.read("") == "My site:[a][b]"
    assert site.read("atom.xml").index("/b/") < site.read("atom.xml").index("/a/")


def test_an_unknown_order_is_a_warning_at_its_line(site):
    (found,) = site.attempt({"content/s/_index.md": page(title="S", sort_by="wieght")}).diagnostics
    assert (found.name, found.line, found.hint) == ("unknown-sort-order", 3, "did you mean 'weight'?")


def test_one_number_among_names_does_not_put_its_page_first(site):
    site.build({**CHILDREN, "content/s/10-tips.md": "# Ten tips", "content/s/apples.md": "# Apples"})
    assert site.read("s").startswith("[Apples, Ten tips]")


def test_a_number_outside_the_count_stays_in_the_title(site):
    site.build({**CHILDREN, **{f"content/s/{name}.md": "" for name in ("01-a", "99-b", "100-c", "404-d")}})
    assert site.read("s").startswith("[a, b, c, 404-d]")
