import pytest

UNCHANGED = (
    '`:smile:` 10:30:45 :nope: [a](https://example.org/:smile:) <a title=":smile:">b</a>\n\n    :smile:\n'
)
UNCHANGED += "\n<p>\n<code>:smile:</code></p>\n"


@pytest.mark.slow
def test_codes_become_characters_in_prose_and_headings_keep_their_ids(imported):
    site = imported({
        "hugo.toml": "enableEmoji = true\n",
        "content/a.md": f"## Hi :tada: all\n\n## Hi :tada: all\n\n:nope::smile::+1: {UNCHANGED}",
    })  # fmt: skip
    headings = "## Hi 🎉 all {#hi-tada-all}\n\n## Hi 🎉 all {#hi-tada-all-1}"
    assert site.read("content/a.md") == f"{headings}\n\n:nope:😄👍 {UNCHANGED}"
