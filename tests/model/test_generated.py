import pytest

from tests.sites import page

BOOKS = {"data/books.csv": "name,isbn,tags,url\nDune,1,space,https://example.org/d\nEmma,2,town,\n"}


def test_each_record_is_a_page_in_lists_taxonomies_and_the_sitemap(site):
    site.build({**BOOKS, "content/books/book.md": page("Shared", pages_from="books")})
    assert (site.read("books"), site.read("tags/space")) == ("Books:[Dune][Emma]", "space:[Dune]")
    assert site.read("books/dune") == "Dune|<p>Shared</p>\n"
    assert "/books/emma/" in site.read("sitemap.xml")


def test_the_declaration_takes_fields_from_each_record(site):
    declaration = page(pages_from="books", title='"{name} ({isbn})"', url="/b/{isbn}-{name}/")
    assert (
        site.show("$title $!page.record.url", {**BOOKS, "content/x.md": declaration}, "b/1-dune")
        == "Dune (1) https://example.org/d"
    )


def test_a_records_content_is_its_markdown(site):
    site.build({"data/faq.yaml": "why: {content: '*Because*'}", "content/q.md": page(pages_from="faq")})
    assert site.read("why") == "why|<p><em>Because</em></p>\n"


@pytest.mark.parametrize(
    ("data", "front_matter", "cause"),
    [
        ("[]", {"pages_from": "book"}, "no data named 'book'"),
        ("[1]", {"pages_from": "books"}, "not a list or a map of records"),
        ("[{x: 1}]", {"pages_from": "books"}, "record 1 of 'books' has no slug"),
        ("[{id: 1}]", {"slug": '"{x}"', "pages_from": "books"}, "has no 'x'"),
        ("[{id: 1, date: soon}]", {"pages_from": "books"}, "record 1 of 'books': cannot read the date"),
    ],
)
def test_a_mistake_points_at_the_declaration(site, data, front_matter, cause):
    error = site.error({"data/books.yaml": data, "content/b.md": page(**front_matter)})
    assert (error.place, cause in error.message) == ("content/b.md:2:1", True)


def test_two_records_with_one_name_collide(site):
    error = site.error({"data/books.yaml": "[{id: a}, {id: A}]", "content/b.md": page(pages_from="books")})
    assert "would both be written to a/index.html" in error.message
