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
        **{f"content/reference/{number}.md": f"# Entry {number:02}" for number in range(81)},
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
    assert "Entry 07" not in texts(read_page(manual, "setup/"), f"{TREE}//a")
    assert "Entry 07" in texts(read_page(manual, "reference/0/"), f"{TREE}//a")


@pytest.mark.parametrize(("page", "first"), [("", 0), ("3/", 0), ("45/", 25), ("80/", 40)])
def test_of_a_long_list_the_tree_shows_the_stretch_around_the_page(manual, page, first):
    entries = texts(read_page(manual, f"reference/{page}"), f"{TREE}//details[@open]/ul/li/a")
    assert entries == ["All 81 entries", *(f"Entry {number:02}" for number in range(first, first + 41))]


def test_the_top_folders_of_a_short_manual_start_open(tmp_path):
    files = {"sitegen.yaml": "theme: docs", "content/a/one.md": "# One", "content/a/b/two.md": "# Two"}
    page = read_page(build_silently(tmp_path, files))
    assert values(page, f"{TREE}//details[@open]/summary", "aria-label") == ["A"]


def test_a_navigation_menu_orders_the_tree_and_previous_and_next(tmp_path):
    settings = """
    theme: docs
    base_url: https://example.org/sub/
    menus:
      navigation:
        - Start: z.md
        - Use & <b>:
            - Elsewhere: https://example.com/
            - Deeper: [{Middle: m.md}]
            - Closed: [{End: a.md}]
    """
    output = build_silently(
        tmp_path, {"sitegen.yaml": settings, **{f"content/{name}.md": name for name in "amz"}}
    )
    page = read_page(output, "m/")
    assert texts(page, f"{TREE}/ul//a") == ["Start", "Elsewhere", "Middle", "End"]
    assert texts(page, f"{TREE}//details[@open]/summary") == ["Use & <b>", "Deeper"]
    assert values(page, "nav[@class='neighbours']/a", "href") == ["/sub/z/", "/sub/a/"]
    assert texts(read_page(output, "z/"), "nav[@class='neighbours']/a") == ["Next Middle"]
    assert texts(read_page(output), "nav[@class='neighbours']/a") == []


def test_previous_and_next_cross_folders(manual):
    page = read_page(manual, "setup/")
    assert texts(page, "nav[@class='neighbours']/a") == ["Previous Welcome", "Next Reference"]


def test_a_folder_shows_its_readme_and_a_card_for_each_page(manual):
    page = read_page(manual, "guide/")
    assert texts(page, "article") == ["The guide In order."]
    assert texts(page, "div[@class='cards']/a") == ["First steps How to begin.", "More Deep · Other"]


def test_lists_are_not_split_into_pages(manual):
    assert len(texts(read_page(manual, "reference/"), "div[@class='cards']/a")) == 81
    assert not (manual / "reference/page").exists()


def test_only_a_page_with_a_file_links_to_where_it_is_edited(manual):
    link = "p[@class='revision']/a"
    assert values(read_page(manual, "guide/first-steps/"), link, "href") == [
        "https://example.org/edit/guide/first%20steps.md"
    ]
    assert values(read_page(manual, "reference/"), link, "href") == []
