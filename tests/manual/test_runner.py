import pytest

from tests.manual.examples import read_examples
from tests.manual.runner import run_example


def fence(info, text):
    return f"```{info}\n{text}\n```\n"


TEMPLATE = fence('velocity title="a.vm"', "one\ntwo\nthree in 0.25 s")
TEXT_FILE = fence('text title="content/a.txt"', "one two\nthree")


def run(text, folder, page="page.md"):
    for number, example in enumerate(read_examples(page, text)):
        run_example(example, folder.resolve() / str(number))


def test_an_output_may_leave_out_lines_and_differ_in_its_times(tmp_path):
    shown = fence("console", "$ sitegen render a.vm\n…\nthree in 9.00 s")
    run(fence("sh", "mkdir -p b\ncd b\nrsync . there\nsitegen serve") + TEMPLATE + shown, tmp_path)
    assert (tmp_path / "0/b/a.vm").is_file()


def test_a_site_ends_at_its_comment_and_at_a_heading_of_the_recipes():
    text = f"{TEMPLATE}## Next\n{TEMPLATE}<!-- new site -->\n{TEMPLATE}"
    assert [len(read_examples(page, text)) for page in ("page.md", "recipes.md")] == [2, 3]


def test_a_fence_in_a_fence_is_text():
    assert read_examples("page.md", f"````markdown\n{TEMPLATE}````\n") == []


@pytest.mark.parametrize(
    ("text", "failure"),
    [
        (TEMPLATE, "1: no result or command uses a.vm"),
        (TEMPLATE + fence("sh", "sitegen serve"), "1: no result or command uses a.vm"),
        (TEMPLATE + TEMPLATE, "1: .* before it is replaced"),
        (f"<!-- not run -->\n{TEMPLATE}", "2: a fence with a title is always used"),
        ('> ```text title="a"\n> b\n> ```\n', "1: this fence is in a quote"),
        (fence('text title="../a"', ""), "1: ../a is outside"),
        (fence("console", "$ ls\na.vm"), "2: this output is not checked"),
        (TEMPLATE + fence("console", "$ cat a.vm\none\ntwo"), "7: a.vm holds"),
        (fence("console", "a.vm"), "1: this output has no command"),
        (fence("sh", "echo a | sitegen render -"), "2: this needs a shell"),
        (fence("sh", "sitegen render a.vm"), "2: .* status 2"),
        (TEMPLATE + fence("console", "$ sitegen render a.vm\none\ntwo"), "7: .* prints"),
        (TEXT_FILE + fence('text title="public/a.txt"', "three\n…\none"), "5: public/a.txt lacks"),
        (TEXT_FILE + fence('text title="public/b.txt"', "one"), "5: the build does not write"),
        (
            fence('velocity title="content/a.txt.vm"', "$titel")
            + fence('html title="public/index.html"', "t"),
            "4: the build reports",
        ),
    ],
    ids=lambda value: "page" if "\n" in value else value,
)
def test_a_failure_names_the_page_and_the_line(text, failure, tmp_path):
    with pytest.raises(pytest.fail.Exception, match=f"^page.md:{failure}"):
        run(text, tmp_path)
