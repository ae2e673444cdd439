import pytest

from tests.themes.sites import build_silently, post, read_page, texts, values

TREE = "nav[@class='tree']"


@pytest.fixture(scope="module")
def manual(tmp_path_factory):
    files = {
        "sitegen.yaml": "theme: docs\nparams: {edit_url: 'https://example.org/edit'}",
        "content/README.md": "# Welcome\n\nStart here.",
        "content/setup.md": post("weight: 1", "# Setting up"),
        "content/guide/README.md": "# The guide\n\nIn order.",
        "content/guide/first steps.md": "# First steps\n\nHow to begin.",
        "content/guide/more/deep.md": "# Deep",
        "content/guide/more/other.md": "# Other",
        **{f"content/reference/{number}.md": f"# Entry {number}" for number in range(51)},
    }
    return build_silently(tmp_path_factory.mktemp("manual"), files)


def test_the_tree_follows_the_folders_by_weight_and_then_title(manual):
    page = read_page(manual)
    assert texts(page, f"{TREE}/ul/li/a") == ["Home", "Setting up", "Reference", "The guide"]
    assert texts(page, "h1") == ["Welcome"]


def test_the_tree_is_open_down_to_the_current_page(manual):
    page = read_page(manual, "guide/more/deep/")
    assert values(page, f"{TREE}//details[@open]/summary", "aria-label") == ["The guide", "More"]
    assert texts(page, f"{TREE}//a[@aria-current='page']") == ["Deep"]
    assert texts(page, "nav[@class='breadcrumbs']//a") == ["Home", "The guide", "More"]


def test_a_large_folder_is_listed_only_from_inside(manual):
    assert "Entry 7" not in texts(read_page(manual, "setup/"), f"{TREE}//a")
    assert "Entry 7" in texts(read_page(manual, "reference/0/"), f"{TREE}//a")


def test_previous_and_next_cross_folders(manual):
    page = read_page(manual, "setup/")
    assert texts(page, "nav[@class='neighbours']/a") == ["Previous Welcome", "Next Reference"]


def test_a_folder_shows_its_readme_and_a_card_for_each_page(manual):
    page = read_page(manual, "guide/")
    assert texts(page, "article") == ["The guide In order."]
    assert texts(page, "div[@class='cards']/a") == ["First steps How to begin.", "More Deep · Other"]


def test_lists_are_not_split_into_pages(manual):
    assert len(texts(read_page(manual, "reference/"), "div[@class='cards']/a")) == 51
    assert not (manual / "reference/page").exists()


def test_only_a_page_with_a_file_links_to_where_it_is_edited(manual):
    link = "p[@class='revision']/a"
    assert values(read_page(manual, "guide/first-steps/"), link, "href") == [
        "https://example.org/edit/guide/first%20steps.md"
    ]
    assert values(read_page(manual, "reference/"), link, "href") == []
