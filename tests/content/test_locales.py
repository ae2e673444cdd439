"""Language codes in their usual spellings, and the direction and dates that follow from them."""

import pytest

from sitegen.content.locales import direction, language_tag
from tests.sites import page


@pytest.mark.parametrize(
    ("written", "code"),
    [
        ("EN", "en"),
        ("pt_BR", "pt-BR"),
        ("pt-br", "pt-br"),
        ("en_US.UTF-8", "en-US"),
        ("de_DE.ISO-8859-15@euro", "de-DE"),
        ("sr_RS@latin", "sr-Latn-RS"),
        ("es-419", "es-419"),
        ("English", ""),
    ],
)
def test_a_code_is_spelt_as_html_takes_it(written, code):
    assert language_tag(written) == code


@pytest.mark.parametrize("code", ["ar-EG", "fa", "he", "iw", "ur", "ckb", "az-Arab", "pa-PK", "dv", "yi"])
def test_the_script_makes_a_language_right_to_left(code):
    assert direction(code) == "rtl"


@pytest.mark.parametrize("code", ["en", "en-EG", "az", "ar-Latn", "pa", "xx"])
def test_other_languages_are_left_to_right(code):
    assert direction(code) == "ltr"


@pytest.mark.parametrize("theme", ["default", "docs"])
@pytest.mark.parametrize(
    ("language", "root", "date"),
    [
        ("en", '<html lang="en">', "17 May 2024"),
        ("en_US.UTF-8", '<html lang="en-US">', "May 17, 2024"),
        ("ja", '<html lang="ja">', "2024年5月17日"),
        ("ar-EG", '<html lang="ar-EG" dir="rtl">', "17 مايو 2024"),
        ("tlh", '<html lang="tlh">', "2024-05-17"),
    ],
)
def test_the_bundled_themes_follow_the_language(site, theme, language, root, date):
    settings = f"theme: {theme}\nlanguage: {language}\nbase_url: https://example.org/"
    site.build({"sitegen.yaml": settings, "content/a.md": page(date="2024-05-17")})
    assert root in site.read("a") and date in site.read("a")


@pytest.mark.parametrize("listed", ["", "languages: [en, pt-br, sr@latin, es_419]"])
@pytest.mark.parametrize(
    ("suffix", "root"), [("pt_BR", "pt-br"), ("sr@latin", "sr-latn"), ("es-419", "es-419")]
)
def test_a_files_name_may_spell_its_language_in_any_way(site, listed, suffix, root):
    site.settings(listed)
    assert site.show("$page.language.toLowerCase()", {f"content/a.{suffix}.md": ""}, f"{root}/a") == root


def test_words_that_look_like_a_code_make_no_translation(site):
    assert site.show("$page.language", {"content/a.no_ssl.md": ""}, "a.no_ssl") == "en"


def test_the_sites_language_finds_its_settings_under_another_spelling(site):
    site.settings("language: pt-br\nlanguages: {pt_BR: {title: Notas}}")
    assert site.show("$site.title") == "Notas"


@pytest.mark.parametrize(
    ("language", "shown"), [("zh_TW", "zh Hant TW"), ("zh-HK", "zh Hant Hant"), ("zh-CN", "zh zh zh")]
)
def test_words_come_from_the_closest_i18n_file(site, language, shown):
    files = {
        "i18n/ZH.yaml": "{a: zh, b: zh, c: zh}",
        "i18n/zh-Hant.yaml": "{b: Hant, c: Hant}",
        "i18n/zh_TW.yaml": "c: TW",
    }
    site.settings(f"language: {language}")
    assert site.show("$site.strings.a $site.strings.b $site.strings.c", files) == shown
