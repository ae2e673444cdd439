from sitegen.diagnostics import Diagnostic
from sitegen.serve.web.overlay import overlay


def test_every_part_of_an_error_stays_text():
    text = "</template><img src=x>\x1b\udcff"
    markup = overlay([Diagnostic("error", text, text, 1, 2, text, text, (text,))])
    assert markup.encode().count(b"</template>") == 1
    assert "<img" not in markup
    assert markup.count(r"&lt;img src=x&gt;\x1b\udcff") == 5


def test_the_mark_is_on_the_column_after_tabs_and_wide_letters():
    markup = overlay([Diagnostic("error", "no", "a.vm", 3, 5, "\t日本 $x")])
    assert "<code>    日本 <mark>$</mark>x</code>" in markup


def test_a_flood_of_errors_is_cut_short_and_counted():
    markup = overlay([Diagnostic("error", "no", f"{number}.md") for number in range(1500)])
    assert markup.count("<li>") == 20
    assert "1,500 errors" in markup
    assert "1,480 more" in markup
