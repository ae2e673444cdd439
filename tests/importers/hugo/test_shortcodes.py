import pytest

from sitegen.importers.hugo.go_templates.parsing import parse
from sitegen.importers.hugo.go_templates.statements import Translator
from sitegen.importers.vtl import UntranslatableError
from tests.sites import run_sitegen

CONFIG = 'baseURL = "https://example.org/"\n[params]\nLatest = "2.1"\n'

# A template, the arguments of a call, and the output.
TRANSLATIONS = [
    ("{{ .Get 0 }}s and {{ .Get 1 | upper }}", 'cat "big dog"', "cats and BIG DOG"),
    ('{{ .Get "a" | default "none" }}', 'b="1"', "none"),
    ('<i title="{{ .Get "a" }}"></i>', r'a="x \"y\""', '<i title="x &quot;y&quot;"></i>'),
    ('{{ if eq (.Get 0) "a" "b" }}1{{ else if .Get 0 }}2{{ else }}3{{ end }}x', "c", "2x"),
    ('{{ with .Get "a" }}[{{ . }}]{{ else }}none{{ end }}', "a=z", "[z]"),
    ('{{ $a := "x" }}{{ with .Get "a" }}{{ $a = . }}{{ end }}{{ $a }}', "a=y", "y"),
    ("{{ $a := 1 }}{{ if true }}{{ $a := 2 }}{{ end }}{{ $a }}", "", "1"),
    ('{{ range $i, $w := split (.Get 0) "." }}{{ $i }}{{ $w }};{{ end }}', '"a.b"', "0a;1b;"),
    ("{{ range $k, $v := .Site.Data.sizes }}{{ $k }}={{ $v }};{{ end }}", "", "a=2;b=1;"),
    ("{{ range seq 3 }}{{ mul . 2 }}{{ end }}", "", "246"),
    ("{{ index (last 1 (seq 3)) 0 }}", "", "3"),
    ('{{ printf "%s-%02d" (.Get 0) 7 }}', "a", "a-07"),
    ("{{ site.Params.latest }} {{ .Page.Title }}", "", "2.1 A"),
    ('{{ .Page.Date.Format "Jan 2, 2006" }}', "", "May 7, 2024"),
    ("{{ .Get 0 | markdownify }}", '"*a*"', "<em>a</em>"),
    ("a  {{- /* why */ -}}  b $price #if(x)", "", "ab $price #if(x)"),
    ('{{ partial "name.html" (dict "who" (.Get 0)) }}', "Ada", "Hi Ada"),
    ('{{ $s := partial "size.html" (.Get 0) }}[{{ $s }} {{ partial "size.html" "s" }}]', "l", "[BIG SMALL]"),
    ('{{ if eq (partial "size.html" "l") (partial "size.html" "s") }}a{{ else }}b{{ end }}', "", "b"),
    ("{{ len .Params }} {{ index .Params 1 }}", "a b", "2 b"),
    ('{{ .Scratch.Set "n" 1 }}{{ .Scratch.Add "n" 2 }}{{ .Scratch.Get "n" }}', "", "3"),
    (
        '{{ strings.TrimPrefix "v." (.Get 0) }} {{ humanize "a-b" }} {{ substr "abcd" 1 2 }}',
        "v.1",
        "1 A b bc",
    ),
    ('{{ $l := slice "a" }}{{ $l = $l | append "b" }}{{ delimit $l "+" }}', "", "a+b"),
    ('{{ if .IsNamedParams }}{{ .Get "a" }}{{ else }}{{ .Get 0 }}{{ end }}', "p", "p"),
    ('{{ range where .Site.RegularPages "Title" "A" }}{{ .RelPermalink }}{{ end }}', "", "/a/"),
    ('{{ len (where site.RegularPages "Title" "intersect" (slice "A")) }}', "", "1"),
]


def test_translated_shortcodes_give_what_hugo_gives(imported):
    files = {f"layouts/shortcodes/s{n}.html": row[0] for n, row in enumerate(TRANSLATIONS)}
    calls = "|".join(f"{{{{< s{n} {row[1]} >}}}}" for n, row in enumerate(TRANSLATIONS))
    files |= {
        "hugo.toml": CONFIG,
        "data/sizes.yaml": "b: 1\na: 2\n",
        "layouts/partials/size.html": '{{ $s := "small" }}\n{{ if eq . "l" }}\n{{ $s = "big" }}{{ end }}\n'
        "{{ return upper $s }}\n",
        "layouts/partials/name.html": "Hi {{ .who }}",
        "content/a.md": f"---\ntitle: A\ndate: 2024-05-07\n---\nSTART{calls}STOP\n",
    }
    shown = imported(files).between_marks("a/index.html").split("|")
    assert [text.strip() for text in shown] == [row[2] for row in TRANSLATIONS]


def test_a_body_is_markdown_only_where_hugo_reads_it_so(imported):
    site = imported({
        "layouts/shortcodes/box.html": "<b>{{ .Inner | markdownify }}</b>",
        "layouts/shortcodes/raw.html": "<u>{{ .Inner }}</u>",
        "content/a.md": "START {{< box >}}*a*{{< /box >}}s {{< raw >}}*a*{{< /raw >}} STOP",
    })  # fmt: skip
    assert site.between_marks("a/index.html") == "<b><em>a</em></b>s <u>*a*</u>"


def test_in_code_a_call_is_written_out_and_an_escape_is_removed(imported):
    site = imported({
        "hugo.toml": CONFIG,
        "layouts/shortcodes/v.html": "{{- site.Params.Latest -}}",
        "content/a.md": "{{< v >}} `{{< v >}}` `{{</* v */>}}`\n",
    })  # fmt: skip
    assert site.read("content/a.md") == "#v() `2.1` `{{< v >}}`\n"


def test_a_shortcode_that_highlights_becomes_a_code_block(imported):
    site = imported({
        "layouts/shortcodes/show.html": '{{ highlight (readFile (.Get "file")) "sh" "" }}',
        "static/run.sh": "ls\n",
        "content/a.md": "- {{< highlight go >}}\n  a := 1\n  {{< /highlight >}}\n\n"
        '{{< show file="static/run.sh" >}}\n',
    })  # fmt: skip
    assert site.read("content/a.md") == (
        '- ```go\n  a := 1\n  ```\n\n```title="run.sh" file="/static/run.sh"\n```\n'
    )


def test_an_untranslatable_shortcode_shows_its_arguments_and_keeps_its_original(imported):
    template = "\n{{ resources.GetRemote (.Get 0) }}"
    site = imported({
        "layouts/shortcodes/far.html": template,
        "content/a.md": 'START {{% far "Hello" %}}*there*{{% /far %}} {{< unknown a="b" >}} STOP',
    })  # fmt: skip
    shown = site.between_marks("a/index.html")
    assert all(part in shown for part in (">Hello<", "<em>there</em>", ">b<"))
    assert [file.read_text() for file in site.root.glob("macros/far.original*")] == [template]
    assert "layouts/shortcodes/far.html:2" in site.read("IMPORT-REPORT.md")


def test_built_in_shortcodes_become_macros(imported):
    calls = (
        '{{< figure src="https://example.org/a.png" caption="*Oak*" >}} {{< youtube abc >}} {{< vimeo 12 >}} '
        '{{< gist ada 34 >}} {{< x user="ada" id="56" >}} {{< instagram ef >}} '
        "{{< details >}}d{{< /details >}}"
    )
    shown = imported({"content/a.md": f"START {calls} STOP"}).between_marks("a/index.html")
    parts = ('alt="Oak"', "<em>Oak</em>", "/embed/abc", "/video/12", "ada/34.js", "ada/status/56", "/p/ef/")
    assert all(part in shown for part in (*parts, "<summary>Details"))


def test_refs_become_links_to_sources(imported):
    site = imported({
        "content/docs/b/index.md": "# B\n## Two",
        "content/docs/a.md": '[1]({{< ref "b#two" >}}) [2]({{< relref "/docs" >}}) '
        '{{< relref "b/index.md" >}}',
    })  # fmt: skip
    assert site.read("content/docs/a.md") == "[1](/docs/b/index.md#two) [2](/docs/) /docs/b/"


@pytest.mark.parametrize("template", ["{{ if 1 }}", "{{ end }}", "{{ (a }}", "{{ a", "{{ if }}", "{{ 1 2 }}"])
def test_a_broken_template_is_refused_at_its_line(template):
    with pytest.raises(UntranslatableError) as raised:
        parse(f"a\n{template}")
    assert raised.value.line == 2


@pytest.mark.parametrize(
    "call", ["upper", 'replace "a" "b"', 'printf "%s"', 'dict "a"', "default 1 2 3", 'substr "a" -1', "eq"]
)
def test_a_function_with_the_wrong_arguments_is_refused(call):
    with pytest.raises(UntranslatableError, match=f"these arguments of '{call.split()[0]}'"):
        Translator({}, parse, set(), False).translate(parse(f"{{{{ {call} }}}}"), [])


@pytest.mark.slow
def test_a_kept_original_is_not_read_as_a_template(imported):
    site = imported({
        "layouts/shortcodes/far.html": "{{ $a := .Parent.Scratch }}${HOME:-/}",
        "content/a.md": "{{< far >}} and #far(1)",
    })  # fmt: skip
    assert "and #far(1)" in site.read("public/a/index.html")
    assert run_sitegen("check", site.root).returncode == 0


def test_a_call_passes_its_place_and_what_it_needs_of_its_parent(imported):
    item = (
        '{{ with .Parent }}{{ .Name }}:{{ .Get "id" }}{{ .Ordinal }}{{ else }}alone{{ end }}-{{ .Ordinal }};'
    )
    site = imported({
        "layouts/shortcodes/group.html": "{{ .Inner }}",
        "layouts/shortcodes/item.html": item,
        "content/a.md": 'START{{< item >}} {{< group id="g" >}}{{< item >}}{{< item >}}{{< /group >}} STOP',
    })  # fmt: skip
    assert site.between_marks("a/index.html").replace(" ", "") == "alone-0;group:g1-0;group:g1-1;"


def test_resources_are_matched_even_if_front_matter_has_the_key_files(imported):
    site = imported({
        "layouts/shortcodes/all.html": "{{ range .Page.Resources.Match (.Get 0) }}{{ .Name }};{{ end }}",
        "layouts/shortcodes/one.html": '{{ (.Page.Resources.GetMatch "**.CSV").RelPermalink }}',
        "content/a/index.md": '---\nfiles: 3\n---\nSTART{{< all "*.{txt,csv}" >}} {{< one >}} STOP',
        **dict.fromkeys(("content/a/b.txt", "content/a/c.dat", "content/a/d/e.csv"), ""),
    })  # fmt: skip
    assert site.between_marks("a/index.html") == "b.txt; /a/d/e.csv"


@pytest.mark.parametrize(("is_enabled", "shown"), [("true", "A B ."), ("false", ".")])
def test_an_inline_shortcode_runs_only_if_hugo_ran_it(imported, is_enabled, shown):
    calls = "{{< up.inline a >}}{{ .Get 0 | upper }}{{< /up.inline >}} {{< up.inline b />}}"
    site = imported(
        {"hugo.toml": f"enableInlineShortcodes = {is_enabled}\n", "content/a.md": f"START {calls} .STOP"}
    )
    assert site.between_marks("a/index.html") == shown
