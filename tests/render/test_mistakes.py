"""The mistakes of someone who knows another template language, and the fix that each hint gives."""

from datetime import date

import pytest

from engine import Engine
from engine.languages.vtl.runtime.hints import method_hint
from engine.runtime.java.methods import method_names
from sitegen.authoring.checks import check_site
from sitegen.pipeline import Options
from tests.sites import page

PAGES = {"content/a.md": page("Text", title="Hello", date="2024-12-30", tags="[x, y]", featured="true")}

IN_THE_TEXT = [
    ("#if($page.draft)a\n#elif($page.url)b\n#end", "misspelt-directive", "#elseif"),
    ("#if($page.draft)a\n#elsif ($page.url)b\n#end", "misspelt-directive", "#elseif"),
    ("#if($page.draft)a\n#elif $page.url\n#end", "misspelt-directive", "#elseif"),
    ("#if($page.draft)a\n#elseIf($page.url)b\n#end", "misspelt-directive", "#elseif"),
    ("#if($page.draft)a\n#else if($page.url)b\n#end", "misspelt-directive", "#elseif"),
    ("#if($page.draft)a\n#esle\nb\n#end", "misspelt-directive", "#else"),
    ("#if($page.draft)a\n#end if\n", "misspelt-directive", "#end alone"),
    ("#set $title = 1\n", "misspelt-directive", "#set($name = value)"),
    ('#import("base.vm")', "misspelt-directive", "#parse"),
    ('#extends "base.vm"', "misspelt-directive", "#define($main)"),
    ('#include "nav.html"', "misspelt-directive", '#include("name.txt")'),
    ("#foreach($t in [1])\n#continue\n#end", "misspelt-directive", "#continue()"),
    ("#foreach($t in [1])$loop.index#end", "undefined-reference", "$foreach.count"),
    ("#foreach($t in [1])#if($forloop.last).#end#end", "undefined-reference", "$foreach.last"),
    ('#include("404.vm")', "included-template", '#parse("404.vm")'),
    ("$page.title.upper()", "unknown-method", "$page.title.toUpperCase()"),
    ("$!{page.title.trim().lower()}", "unknown-method", "$page.title.trim().toLowerCase()"),
    ('#if($page.title.startswith("H"))#end', "unknown-method", "startsWith"),
    ('#if($page.tags.includes("x"))#end', "unknown-method", "$page.tags.contains("),
    ("#set($l = [])#set($x = $l.append(1))", "unknown-method", "$l.add("),
    ("#foreach($e in $site.params.items())#end", "unknown-method", "entrySet()"),
    ('$page.date.strftime("%Y")', "unknown-method", "$page.date.format("),
    ('$page.tags.join(", ")', "unknown-method", "$foreach.hasNext"),
    ("#if($page.tags.contains(rust))#end", "undefined-reference", '"rust"'),
    ("{# a note #}", "foreign-syntax", "#* a comment *#"),
    ("<b>$page.title | upper</b>", "foreign-syntax", "$page.title.toUpperCase()"),
    ('$page.date | date: "%Y"', "foreign-syntax", "$page.date.format("),
    ('$page.date.format("YYYY-MM-DD")', "date-pattern", '"yyyy-MM-dd"'),
    ('$page.date.format("dd/mm/yyyy")', "date-pattern", '"dd/MM/yyyy"'),
    ('$page.date.format("yyyy-mm-dd HH:MM")', "date-pattern", '"yyyy-MM-dd HH:mm"'),
    ('$page.date.format("dddd, MMMM D")', "date-pattern", '"EEEE, MMMM d"'),
    ('$page.date.format("2006-01-02")', "date-pattern", '"yyyy-MM-dd"'),
    ("<h1>{{ page.title }}</h1>", "foreign-syntax", "$page.title"),
    ("{{ .Site.Title }}", "foreign-syntax", "$site.title"),
    ("{{ content | safe }}", "foreign-syntax", "$page.content"),
    ("{% include nav.html %}", "foreign-syntax", "#parse"),
    ("{{- range .Pages }}", "foreign-syntax", "#foreach"),
    ("<%= page.title %>", "foreign-syntax", "$page.title"),
    ('<p x-data="{}">{{ site.title }}</p>', "foreign-syntax", "$site.title"),
    (
        '<script type="application/ld+json">{"a": "{{ page.title }}"}</script>',
        "foreign-syntax",
        "$page.title",
    ),
    ("<h1>{{title}}</h1>", "foreign-syntax", "$title"),
    ("<a href={{url}}>", "foreign-syntax", "$url"),
    ("$page.title | truncate: 20", "foreign-syntax", "substring"),
    ("#foreach($t in $page.tags reversed)$t#end", "foreign-syntax", "$items.reversed()"),
    ('#set($d = $page.summary || "none")', "foreign-syntax", '${page.summary|"none"}'),
    ("#set($d = $page.summary or 'none')", "foreign-syntax", "${page.summary|'none'}"),
    ("$page.date?.year", "foreign-syntax", "$page.date.year"),
    ("#if($page.draft)\na\n#else:\nb\n#end", "misspelt-directive", "#else alone"),
    ('$page.date.format("Y-m-d")', "date-pattern", '"yyyy-MM-dd"'),
    ("#foreach($t in $page.tags)\n$t\n#empty\nNone\n#end", "misspelt-directive", "write #else"),
    ("#foreach($t in $page.tags)$t#empty()<p>None</p>#end", "misspelt-directive", "write #else"),
    ("#foreach($t in $page.tags)#{t}#end", "foreign-syntax", "${t}"),
    ("#foreach($t in $page.tags)#set($url = '/tags/$t/')#end", "quoted-reference", "double quotes"),
    ("#macro(greet $name)#set($a = 'Hi ${name}')$a#end", "quoted-reference", "double quotes"),
    ("#set($x = 1)#if($page.title == '$x')#end", "quoted-reference", "double quotes"),
]
IN_THE_VALUES = [
    ("#if($page.tags.length > 0)#end", "unknown-method", "$page.tags.size()"),
    ("$!page.title.size()", "unknown-method", "$page.title.length()"),
    ("$page.title.toUppercase()", "unknown-method", "$page.title.toUpperCase()"),
    ('$collection.sortBy($site.pages, "date")', "unknown-method", "$collection.sort("),
    ('$collection.where($site.pages, "featurd").size()', "unknown-key", '"featured"'),
    ('$collection.sort($site.pages, ["title", "dates:desc"]).size()', "unknown-key", '"date"'),
    ('$math.getTotal($site.pages, "wordcount")', "unknown-key", '"word_count"'),
]
ONLY_WHEN_RUN = [
    ("<h1>#{page.title}</h1>", "foreign-syntax", "${page.title}"),
    ("<h1>#{title}</h1>", "foreign-syntax", "${title}"),
    ("$site.url('$page.url')", "quoted-reference", "double quotes"),
    ("#set($l = [])#foreach($n in [1, 2])$l.add($n)#end", "printed-result", "#set($ignored = $l.add($n))"),
    ("#set($l = [])$!{l.addAll($page.tags)}", "printed-result", "#set($ignored = $l.addAll($page.tags))"),
    ('#set($m = {})$m.put("a", 1)', "undefined-reference", '#set($ignored = $m.put("a", 1))'),
    ("#if($page.title.size > 0)#end", "unknown-method", "$page.title.length()"),
    ("$page.tags.lenght", "undefined-reference", "is a list"),
    ("#if($page.tags.length() > 0)#end", "unknown-method", "$page.tags.size()"),
    ("$page.title()", "unknown-method", "write $page.title, with no"),
    ('#if($page.date.isAfter("2020-01-01"))#end', "unknown-method", '> "2024-05-17"'),
    ('#set($p = "DD.MM.YYYY")$page.date.format($p)', "date-pattern", '"dd.MM.yyyy"'),
    ('$collection.groupBy($site.pages, "date.years").size()', "unknown-key", '"date.year"'),
    ('$collection.sort($site.pages, "-date").size()', "unknown-key", '"date:desc"'),
    ('#if($page.date > "1 May 2020")#end', "unordered-values", '"2024-05-17"'),
    ("#if($page.date > 2020)#end", "unordered-values", "its year"),
    ("#if($page.tags > 0)#end", "unordered-values", "size()"),
    ("$content", "undefined-reference", "$page.content"),
    ("$page.mood", "undefined-reference", "#if($page.mood)"),
    ('#set($day = "2024-03-05")$day.format("d MMM yyyy")', "date-pattern", "without quotes"),
    ("$page.Params.featured", "undefined-reference", "$page.featured"),
    ("$site.posts", "undefined-reference", "$site.pages"),
    ('$collection.where($site.pages, "Params.featured").size()', "unknown-key", '"featured"'),
]
ERRORS = [
    ("#if($a)\nx\n#endif\n", 3, "write #end"),
    ("#foreach($a in $b)\nx\n#endforeach\n", 3, "write #end"),
    ("#if($a)\nx\n{% endif %}\n", 3, "write #end"),
    ("#if($a)x#endtext", 1, "#{end}text"),
    ("\n#for($a in $b)\nx\n#end", 2, "#foreach"),
    ("\n#each($b)\nx\n#end", 2, "#foreach"),
    ("\n#forech($a in $b)\nx\n#end", 2, "#foreach"),
    ("\n#If($a)\nx\n#else\n#end", 2, "#if"),
    ("#if($a)\n#elif($b == 1)\n#end", 2, "#elseif"),
    ("#if($a)\nx\n#else #if($b)\ny\n#end", 3, "#elseif"),
    ("#define($m)\n  #if($a)\n    x\n  y\n#end\n", 2, "add its #end"),
    ("#if($a)\n  #foreach($b in $c)\n    x\n#else\n  y\n#end\n", 2, "add its #end"),
    ("#if($a)\n  #foreach($b in $c)\n    x\n#elseif($d)\n  y\n#end\n", 2, "add its #end"),
    ("#foreach($a in $b)\n<li #if($a)id=a>\n#end\n", 2, "add its #end"),
    ("#if($a)\n  #if($b)\n  #end\n", 1, "add its #end"),
    ('#note("a")\n  #icon("b")\n#end', 3, "#@note(...) on line 1"),
    ('#if($a)\n  #note("a")\n    x\n  #end\n#end', 5, "#@note(...) on line 2"),
    ('@note("a")\nx\n#end', 3, "#@note"),
    ("#if $a\n#end", 1, "parentheses"),
    ("#if($a === 1)#end", 1, "=="),
    ("#if($a in $b)#end", 1, "contains"),
    ("#if($a is defined)#end", 1, "#if($name)"),
    ("#if($a == True)#end", 1, "lower case"),
    ("#if($a > 2020-01-01)#end", 1, "quotes"),
    ("#set($a = $b ? 1 : 2)", 1, "#else"),
    ("#set($a += 1)", 1, "$n + 1"),
    ("#set($a = $b | upper)", 1, "$b.toUpperCase()"),
    ("${page.title | upper}", 1, "$page.title.toUpperCase()"),
    ("#foreach($a : $b)#end", 1, "#foreach($item in $items)"),
    ("#foreach($k, $v in $b)#end", 1, "entrySet()"),
    ('$page.date.format("%B %-d, %Y")', 1, '"MMMM d, yyyy"'),
    ('$page.date.format("Jan 2, 2006")', 1, '"MMM d, yyyy"'),
    ('$page.date.format("MMMM Do YYYY")', 1, '"MMMM d yyyy"'),
    ("#foreach($i in range(3))#end", 1, "[1..5]"),
    ("#foreach($i in enumerate($a))#end", 1, "$foreach.index"),
    ("#foreach($i in $a limit:3)#end", 1, "$collection.limit"),
    ("#foreach($i in $a[:3])#end", 1, "subList"),
    ("#foreach($i in $a if $i != 1)#end", 1, "inside the loop"),
    ('$collection.sort($a, key="title")', 1, "no name"),
    ('$a.replace(/ /g, "-")', 1, "replaceAll"),
    ("${n + 1}", 1, "#set"),
]
MEANT = [
    '#foreach($t in [1])<a href="#empty">a</a><a href="$page.url#empty">b</a>#end #empty\n',
    "#macro(empty)-#end#foreach($t in [1])#empty()#end",
    "#{bean.name} #{other} \\#{page.title} #[[#{page.title}]]# <code>#{page.title}</code> ## #{page.url}",
    "#macro(title)a#end#{title} #if($page.draft)a#{else}b#{end}",
    "#set($a = 'costs $5, or $nothing, or \\$page')$a.replaceAll('(c)', '$1')",
    "#set($a = '$page.title')#evaluate($a)",
    "#set($a = 'Hi $title')$a.replace('$title', $title)",
    "<a title='$page.title'> #set($a = \"<a title='$title'> #[[$title]]#\")$a",
    '#set($l = [])#set($a = $l.add(1))#set($b = "$l.add(2)")<!-- $l.add(3) -->#if($l.add(4))#end',
    "#set($l = [5])$l.remove(0) $l.add(0, 1) $math.add(1, 2) #set($n = 1)$n.add(2)",
    '<a href="#import">#for fun, #each day</a> <a href="#endif">#block party</a> #set sail',
    "<style>#endif { color: #fff }</style><pre>\n#include <a.h>\n#endif\n</pre>",
    "#macro(each $x)$x#end#each(1)",
    "#if($page.draft)a#else if you like#end",
    "#if($page.draft)a#else#if($page.url)b#end#end",
    "<title>$page.title | Blog</title> $page.title | first post",
    "#if($page.tags.trim() || $page.title.size())#end #if(!$page.tags.keySet())no map#end $page.title.length",
    "#set($loop = {'index': 1})#foreach($t in [1])$loop.index#end",
    "$page.date.format(\"YYYY-'W'ww\") $page.date.format('h:mm a')",
    "$page.date.format('D') $page.date.format('mm:ss')",
    "$page.date.format(\"d MMM yyyy 'Day' HH.mm\") $page.date.format('yyyyMMddHHmmss')",
    "$page.date.format('long')",
    "<script>t = '{{ name }}'; moment().format('YYYY')</script><!-- {% a %} --><code>{{ a }}</code>",
    "#[[{{ a }}]]# #* {{ b }} *# ## {% c %}",
    '<div id="app"><p v-if="ok">{{ message }}</p></div>',
    '<p data-template="Hello {{name}}">',
    '$collection.where($site.pages, "pinned").size() $collection.sort($site.pages, "updated").size()',
    '#if($page.updated > "2020-01-01")#end #if($page.date != "")#end',
    "$page.title | date: $page.date.year $page.title | size: 12 $page.title | sort: <b>new</b>",
    '#foreach($k in ["rate", "text", "subtitle", "end_date"])$collection.where($site.pages, $k).size()#end',
    '$collection.where($site.pages, "rate").size()',
    r"\(\frac{{a}}{{b}}\) @article{a, title={{Deep Learning}}, author = {{NASA}}}",
    '<input placeholder="Hi {{first_name}}">',
    '<div v-if="ok">{{ content }}</div>',
    "<script>class A { #init() {} #render() {} go() { this.#init(); this.#render() } }</script>",
    '#set($ok = $page.draft || $page.title == "a")$page.title.format("%s!", 1)',
]


def only_one(diagnostics, name, fix):
    assert [each.name for each in diagnostics] == [name], diagnostics
    assert fix in diagnostics[0].hint
    assert "$!" not in diagnostics[0].hint


def checked(site, files):
    return check_site(site.write({**PAGES, **files}).root, Options()).diagnostics


def never_run(layout):
    return f"#if($page.draft){layout}\n#end"


@pytest.mark.parametrize(("layout", "name", "fix"), IN_THE_TEXT + IN_THE_VALUES + ONLY_WHEN_RUN)
def test_a_build_warns_once_with_the_fix(site, layout, name, fix):
    only_one(site.attempt({**PAGES, "layouts/page.vm": layout}).diagnostics, name, fix)


@pytest.mark.parametrize(("layout", "name", "fix"), IN_THE_TEXT)
def test_a_build_warns_of_the_text_in_a_branch_that_never_runs(site, layout, name, fix):
    only_one(site.attempt({**PAGES, "layouts/page.vm": never_run(layout)}).diagnostics, name, fix)


@pytest.mark.parametrize(("layout", "name", "fix"), IN_THE_TEXT + IN_THE_VALUES)
def test_check_warns_of_a_layout_that_no_page_uses(site, layout, name, fix):
    only_one(checked(site, {"layouts/unused.vm": layout}), name, fix)


@pytest.mark.parametrize(("layout", "line", "fix"), ERRORS)
def test_an_error_points_at_its_cause_and_gives_the_fix(site, layout, line, fix):
    error = site.error({**PAGES, "layouts/page.vm": layout})
    assert error.line == line
    assert fix in error.hint


@pytest.mark.parametrize("layout", MEANT)
def test_what_only_looks_like_a_mistake_is_left_alone(site, layout):
    assert not site.attempt({**PAGES, "layouts/page.vm": layout}).diagnostics
    assert not [each for each in checked(site, {}) if "link" not in each.message]


@pytest.mark.parametrize(
    ("name", "layout", "warning", "fix"),
    [
        ("page.ftl", "{{ page.title }} <#-- {{ a }} -->", "foreign-syntax", "${page.title}"),
        ("page.ftl", '<#if false>${page.date?string("YYYY-MM-dd")}</#if>', "date-pattern", "yyyy-MM-dd"),
        ("page.jetx", "#if(page.draft)a#elif(page.url)b#end", "misspelt-directive", "#elseif"),
        ("page.jetx", "{% if a %}", "foreign-syntax", "#if(condition)"),
        ("page.jetx", '${page.date.format("YYYY-MM-dd")}', "date-pattern", "yyyy-MM-dd"),
    ],
)
def test_the_other_languages_get_the_same_warnings(site, name, layout, warning, fix):
    only_one(site.attempt({**PAGES, f"layouts/{name}": layout}).diagnostics, warning, fix)


def test_a_rebuild_gives_the_warnings_of_a_clean_build(site):
    mistake = never_run("#elif($a)")
    files = {
        "layouts/page.vm": '#parse("p.vm")',
        "layouts/p.vm": mistake,
        "macros/m.vm": f"#macro(m){mistake}#end",
    }
    clean = site.attempt({**PAGES, **files}).diagnostics
    assert [each.path for each in clean] == ["layouts/p.vm", "macros/m.vm"]
    assert site.attempt().diagnostics == clean
    assert site.attempt({"content/a.md": page("Other", title="Hello")}).diagnostics == clean
    site.build({"macros/elif.vm": "#macro(elif $a)#end"})


def test_a_macro_from_a_parsed_template_may_have_a_directives_name(site):
    assert site.show('#parse("m.vm")#each(1)', {"layouts/m.vm": "#macro(each $x)[$x]#end"}) == "[1]"


def test_a_template_for_another_format_may_hold_braces(site):
    site.build({"content/app.js.vm": "t = '{{ name }}'", "content/run.sh.vm": "echo $site.title | reverse\n"})


def test_a_plugins_object_may_have_a_method_of_any_name(site):
    tool = "class T:\n    def upper(self):\n        return 'U'\n\ndef setup(p):\n    p.add_tool('t', T())\n"
    site.settings("plugins: [t]")
    assert site.show("#foreach($o in [$t])$o.upper()#end", {"plugins/t.py": tool}) == "U"


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ('$page.date > "2020-01-01"', True),
        ('"2025-01-01" <= $page.date', False),
        ('$page.date == "2024-12-30"', True),
        ('$page.date < "2024-12-30T10:00"', True),
    ],
)
def test_a_site_compares_a_date_with_iso_text_as_dates(site, condition, holds):
    assert site.show(f"#if({condition})True#{{else}}False#end", PAGES) == str(holds)


def test_a_loop_of_velocity_1_is_not_told_to_take_an_else(site):
    site.settings('velocity: {compat: "1.7"}')
    files = {**PAGES, "layouts/page.vm": "#foreach($t in [1])\n#empty\n#end"}
    only_one(site.attempt(files).diagnostics, "misspelt-directive", "isEmpty()")


def test_single_quotes_keep_a_reference_as_text_in_markdown(site):
    files = {"macros/say.vm": "#macro(say $text)$text#end", "content/a.md": "#say('Write $page.title')"}
    assert not site.attempt(files).diagnostics


def test_the_engine_alone_compares_a_date_with_text_as_velocity_does():
    template = Engine().from_string('#if($day > "2020-01-01")new#{else}old#end')
    assert template.render({"day": date(2024, 5, 1)}) == "old"


@pytest.mark.parametrize("kind", [str, list, dict, int, float, date])
def test_no_real_method_is_taken_for_another_languages(kind):
    assert not [name for name in method_names(kind) if method_hint(name, "$a")]


@pytest.mark.parametrize(
    ("layout", "fix"), [("<#for a in b></#for>", "<#list"), ("<#if a><#endif>", "</#if>")]
)
def test_freemarker_names_its_own_directive_for_another_languages(site, layout, fix):
    assert fix in site.error({**PAGES, "layouts/page.ftl": layout}).hint


def test_check_names_the_field_that_stands_for_another_generators(site):
    found = checked(site, {"layouts/unused.vm": "#foreach($p in $site.posts)$p#end"})
    assert [each.hint for each in found] == ["did you mean $site.pages?"]


def test_check_passes_over_undefined_references_if_the_settings_ignore_them(site):
    files = {"layouts/page.vm": "<script>$el.hide()</script>"}
    assert checked(site, files)
    assert not checked(site.settings("warnings: {undefined-reference: ignore}"), files)
