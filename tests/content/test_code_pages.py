"""Files that are not Unicode: guessing their code page, and the `encoding` setting."""

import pytest

from sitegen.content.encodings.decoding import Encoding, decode
from tests.content.reading import error_of, refuse, warned
from tests.sites import page, run_sitegen

JAPANESE = "今日は天気が良いので、近くの公園をゆっくり散歩しました。"
RUSSIAN = "Сегодня хорошая погода, и мы долго гуляли в парке."
POLISH = "Dziś świeci słońce, więc poszliśmy na długi spacer wzdłuż rzeki."
SENTENCES = [
    ("Shift_JIS", "shift_jis", JAPANESE),
    ("Shift_JIS", "cp932", "①まず㈱山田の表を見てください。"),
    ("EUC-JP", "euc_jp", JAPANESE),
    ("ISO-2022-JP", "iso2022_jp", JAPANESE),
    ("GB18030", "gbk", "今天天气很好，我们去公园散步了。"),
    ("Big5", "big5", "今天天氣很好，我們去公園散步了。"),
    ("EUC-KR", "euc_kr", "오늘은 날씨가 좋아서 공원을 산책했습니다."),
    ("Windows-1251", "cp1251", RUSSIAN),
    ("KOI8-R", "koi8_r", RUSSIAN),
    ("ISO-8859-5", "iso8859_5", RUSSIAN),
    ("CP866", "cp866", RUSSIAN),
    ("KOI8-U", "koi8_u", "Сьогодні гарна погода, і ми їдемо до Києва."),
    ("Windows-1250", "cp1250", POLISH),
    ("ISO-8859-2", "iso8859_2", POLISH),
    ("Windows-1250", "cp1250", "Dnes je hezké počasí, a tak jsme šli na procházku k řece."),
    ("Windows-1250", "cp1250", "Ma szép idő van, ezért hosszú sétát tettünk a gyönyörű erdőben."),
    ("Windows-1252", "cp1252", "Il fait très beau, alors nous sommes allés à la forêt."),
    ("MacRoman", "mac_roman", "Über die Brücke gehen wir später."),
    ("CP850", "cp850", "Il fait très beau, alors nous sommes allés à la forêt."),
    ("CP850", "cp850", "Die Größe der Häuser ist schön."),
    ("ISO-8859-15", "iso8859_15", "Ce chef-d'œuvre a coûté 20 € à ma sœur."),
    ("Windows-1253", "cp1253", "Σήμερα ο καιρός είναι καλός και πήγαμε βόλτα στο πάρκο."),
    ("Windows-1254", "cp1254", "Bugün hava çok güzeldi, bu yüzden parkta yürüyüş yaptık."),
    ("Windows-1255", "cp1255", "היום מזג האוויר נעים ולכן טיילנו בפארק."),
    ("Windows-1256", "cp1256", "الطقس جميل اليوم لذلك ذهبنا إلى الحديقة."),
    ("ISO-8859-6", "iso8859_6", "الطقس جميل اليوم لذلك ذهبنا إلى الحديقة."),
    ("Windows-1257", "cp1257", "Šiandien graži diena, todėl ėjome pasivaikščioti į parką."),
    ("Windows-1258", "cp1258", "Hôm nay trơ\u0300i đe\u0323p nên chúng tôi đi da\u0323o trong công viên."),
    ("Windows-874", "cp874", "วันนี้อากาศดีมาก เราจึงไปเดินเล่นที่สวนสาธารณะ"),
]


@pytest.mark.parametrize(("name", "codec", "sentence"), SENTENCES)
def test_one_sentence_is_enough_for_a_guess_which_is_named(name, codec, sentence):
    text, warning = warned(decode, f"title: A\n{sentence}\n".encode(codec), "a")
    assert text == f"title: A\n{sentence}\n"
    assert (warning.line, warning.message) == (2, f"the file is not UTF-8; it was read as {name}")


@pytest.mark.parametrize(("name", "codec", "sentence"), SENTENCES)
def test_a_named_code_page_is_read_without_a_warning(name, codec, sentence):
    assert decode(sentence.encode(codec), "a", refuse, Encoding(name)) == sentence


@pytest.mark.parametrize(
    "words", ["é", "Zoë", "£5", "it’s", "São Paulo, Tromsø", "„Spaß“", "20 °C", "a\xa0b"]
)
def test_a_few_western_accents_and_signs_are_windows_1252(words):
    assert warned(decode, f"We saw {words} here.".encode("cp1252"), "a")[0] == f"We saw {words} here."


def test_one_sentence_is_found_in_a_long_english_file():
    text = "Plain words.\n" * 20_000 + RUSSIAN
    assert warned(decode, text.encode("cp1251"), "a")[0] == text


def test_doubt_is_an_error_that_names_the_setting():
    error = error_of(decode, "a\nשלום עולם".encode("cp1255"), "a", refuse)
    assert (error.line, error.message.partition("be ")[2]) == (2, "Windows-1255 or Windows-1251")
    assert "encoding: Windows-1255" in error.hint


@pytest.mark.parametrize(
    ("path", "languages"),
    [("a.md", ("he",)), ("content/a.he.md", ()), ("i18n/he.yaml", ()), ("content/he/a.md", ("en", "he"))],
)
def test_the_language_settles_doubt(path, languages):
    data = "שלום עולם".encode("cp1255")
    assert warned(lambda warn: decode(data, path, warn, Encoding(languages=languages)))[0] == "שלום עולם"


def test_much_windows_1252_beside_a_little_utf8_keeps_both():
    assert warned(decode, "café\n".encode() + "“a” – “b”".encode("cp1252"), "a")[0] == "café\n“a” – “b”"


@pytest.mark.parametrize("pasted", [JAPANESE.encode("cp932"), b"\x81", "日".encode()[:2]])
def test_other_bytes_in_utf8_are_an_error_at_their_line(pasted):
    assert error_of(decode, f"{JAPANESE * 4}\na ".encode() + pasted, "a", refuse).line == 2


def test_chinese_without_a_sentence_is_not_taken_for_korean():
    assert "could be GB18030 or" in error_of(decode, ("割短怜览" * 3).encode("gbk"), "a", refuse).message


def test_colours_of_a_terminal_are_not_iso_2022():
    assert decode(b"\x1b[1mbold\x1b(B", "a", refuse) == "\x1b[1mbold\x1b(B"


def test_the_setting_reads_every_kind_of_file_that_is_not_unicode(site):
    files = {
        "sitegen.yaml": "theme: bare\ntitle: 表\nencoding: sjis\n",
        "themes/bare/theme.yaml": "params: {a: 一}",
        "content/a.md": page("二", title="三"),
        "data/t.csv": "a,b\n四,能\n",
        "i18n/en.yaml": "a: 五",
        "static/s.scss": "a { content: '六' }",
        "layouts/page.vm": "七$site.title$site.params.a$page.title$site.data.t[0].a$site.strings.a"
        "$page.content",
    }
    site.build({name: text.encode("cp932") for name, text in files.items()} | {"content/b.md": "é"})
    assert site.read("a") == "七表一三四五<p>二</p>\n"
    assert "é" in site.read("b") and "六" in site.read("s.css")


@pytest.mark.parametrize("name", ["Shift_JIS", "UTF-8"])
def test_bytes_that_do_not_fit_the_setting_are_an_error_at_their_line(site, name):
    error = site.settings(f"encoding: {name}").error({"content/a.md": b"a\r\nb\x81\n"})
    assert error.place == "content/a.md:2:2" and name in error.message


@pytest.mark.parametrize("name", ["klingon", "base64", "idna", "utf-16", "utf-7", "unicode_escape", "cp500"])
def test_the_setting_must_name_a_code_page(site, name):
    assert site.settings(f"encoding: {name}").error().place == "sitegen.yaml:2:1"


def test_check_reads_templates_in_velocitys_input_encoding(site):
    site.settings("velocity: {input.encoding: Shift_JIS}")
    site.write({"content/a.md": "", "layouts/page.vm": '<a href="/ソ/">a</a>'.encode("cp932")})
    result = run_sitegen("check", site.root)
    assert "page.vm:1" in result.stdout + result.stderr and "/ソ/" in result.stdout + result.stderr


def test_changing_the_setting_reads_the_files_again(site):
    files = {"content/a.md": b"\xe0", "layouts/page.vm": b"\xe1$page.content"}
    site.settings("encoding: windows-1251").build(files)
    site.settings("encoding: windows-1253").build()
    assert site.read("a").startswith("α<p>ΰ")


def test_signs_inside_words_are_not_passed_as_windows_1252():
    error = error_of(decode, "Die Größe der Häuser ist schön.".encode("mac_roman"), "a", refuse)
    assert "could be" in error.message


@pytest.mark.parametrize(
    ("words", "codec", "language"),
    [
        ("Řecko", "cp1250", "cs"),
        ("Karadağ", "cp1254", "tr"),
        ("janvāris", "cp1257", "lv"),
        ("Omã", "cp1252", "pt"),
    ],
)
def test_a_word_that_two_code_pages_spell_well_takes_a_language_or_the_setting(words, codec, language):
    data = words.encode(codec)
    assert "'encoding: " in error_of(decode, data, "a", refuse).hint
    assert warned(lambda warn: decode(data, "a", warn, Encoding(languages=(language,))))[0] == words
