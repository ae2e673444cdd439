import pytest

from sitegen.content.html.length import measure
from tests.content.markdown.rendering import both_flavors, render


@both_flavors
@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("**提示：**请先保存。", "<strong>提示：</strong>请先保存。"),
        ("これは*「重要」*です", "これは<em>「重要」</em>です"),
        ("**一：**甲**二：**b", "<strong>一：</strong>甲<strong>二：</strong>b"),
        ("他说：**重要**，**“好”**吗", "他说：<strong>重要</strong>，<strong>“好”</strong>吗"),
        ("**스크립트(script)**는", "<strong>스크립트(script)</strong>는"),
        (
            "见**[文](/a)**和**`b`**吧",
            '见<strong><a href="/docs/a">文</a></strong>和<strong><code>b</code></strong>吧',
        ),
        ("`**提示：**请` \\*注：\\*好", "<code>**提示：**请</code> *注：*好"),
    ],
)
def test_emphasis_works_beside_cjk_punctuation(flavor, text, html):
    assert render(text, flavor).html == f"<p>{html}</p>\n"


def test_strikethrough_works_beside_cjk_punctuation():
    assert render("~~旧。~~新").html == "<p><del>旧。</del>新</p>\n"


@both_flavors
@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("今日は\n晴れ。\n**明日**\nも", "<p>今日は晴れ。<strong>明日</strong>も</p>"),
        ("- 他说\n  “好”", "<li>他说“好”</li>"),
        ("오늘은\n맑음", "오늘은\n맑음"),
        ("使用\nPython", "使用\nPython"),
        ("一  \n二", "一<br />\n二"),
        ("```\n一\n二\n```", "一\n二"),
        ('<div class="mermaid">\n甲\n乙\n</div>', "甲\n乙"),
    ],
)
def test_a_line_end_between_chinese_or_japanese_characters_is_no_space(flavor, text, html):
    assert html in render(text, flavor).html


@pytest.mark.parametrize(
    ("text", "words", "minutes"),
    [
        ("今日は天気が良いです。" * 300, 3000, 6),
        ("字" * 500 + " word" * 220, 720, 2),
        ("วันนี้อากาศดีมาก" * 100, 320, 2),
        ("ភាសាខ្មែរ" * 100, 180, 1),
        ("오늘은 날씨가 좋다. " * 100, 300, 2),
    ],
    ids=["Japanese", "mixed", "Thai", "Khmer", "Korean"],
)
def test_text_without_spaces_has_a_length(text, words, minutes):
    body = render(text)
    assert measure(body.html) == (words, minutes)


@pytest.mark.parametrize(
    ("text", "description"),
    [
        ("今日は天気が良いです。" * 30, "今日は天気が良いです。" * 14),
        ("字" * 140 + "，" + "字" * 40, "字" * 140 + "…"),
        ("字" * 155 + "Python字", "字" * 155 + "…"),
        ("ก" * 157 + "เที่ยว", "ก" * 157 + "…"),
    ],
    ids=["sentence", "clause", "Latin word", "syllable"],
)
def test_a_description_is_cut_where_the_script_allows(text, description):
    assert render(text).description == description
