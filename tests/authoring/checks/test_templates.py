"""What is found by reading alone: none of these templates is used by a page."""

import pytest

from tests.authoring.checks.checking import diagnostics, found, only
from tests.sites import page

SITE = {
    "content/a.md": page(venue="Hall", sections="[{heading: A}]"),
    "content/drafts/_index.md": page(draft="true", cascade="{season: 1}"),
    "data/people.yaml": "- {name: Ada}\n- {name: Grace, rank: 1}",
    "macros/m.vm": """#macro(card $title $body)$title $body#end
#macro(hint $text $more)$text#if($more)$more#end#end
#macro(each $items $rest...)#foreach($item in $items)$!bodyContent#end#end""",
    "macros/m.ftl": "<#macro box width height=1>${width}</#macro>"
    "<#function twice n><#return n * 2></#function>",
    "layouts/parts/head.vm": "",
    "layouts/parts/lib.ftl": "<#macro hello></#macro><#assign answer = 42>",
}


@pytest.mark.parametrize(
    ("name", "text", "column", "message", "hint"),
    [
        ("x.vm", "#if(false)$titel#end", 11, "$titel is never defined", "$title?"),
        ("x.vm", "a ${page.vneue}", 3, "$page.vneue is never defined", "$page.venue?"),
        ("x.vm", "$page.parent.titel.length()", 1, "$page.parent.titel is never defined", "parent.title?"),
        (
            "x.vm",
            "$site.params.colour",
            1,
            "$site.params.colour is never defined",
            "#if($site.params.colour)",
        ),
        ("x.vm", "$site.data.poeple", 1, "$site.data.poeple is never defined", "$site.data.people?"),
        ("x.vm", "$paginator.nxt_url", 1, "$paginator.nxt_url is never defined", "next_url?"),
        ("x.vm", "#foreach($p in $site.pagse)#end", 16, "$site.pagse is never defined", "$site.pages?"),
        ("x.vm", "#foreach($p in $site.pages)$p.ttle#end", 28, "$p.ttle is never defined", "$p.title?"),
        ("x.vm", "#foreach($p in $site.data.people)$p.nme#end", 34, "$p.nme is never defined", "$p.name?"),
        ("x.vm", "#foreach($p in [1])#end$p", 24, "$p is never defined", "#if($p)"),
        ("x.vm", '#set($a = "x $nope")', 14, "$nope is never defined", ""),
        ("x.vm", "#card($page.titel, 1)", 7, "$page.titel is never defined", "$page.title?"),
        ("x.vm", "$body", 1, "$body is never defined", ""),
        ("x.vm", "$!nope $nope", 8, "$nope is never defined", ""),
        ("x.vm", " #crad()", 2, "there is no macro #crad", "#card?"),
        ("x.vm", "#@crad()x#end", 1, "there is no macro #crad", "#card?"),
        ("x.vm", "#if(1)#elsif(2)#end", 7, "there is no directive #elsif", "#elseif("),
        ("x.vm", "#card(1, 2, 3)", 1, "too many arguments for the macro card: 3", "#card($title $body)"),
        ("x.vm", "#card(1)", 1, "the macro card needs its argument body", "#card($title $body)"),
        ("x.vm", "#card(1, bdy=2)", 1, "the macro card has no parameter bdy", "body?"),
        ("x.vm", "#card(one, 2)", 1, "one cannot be an argument of #card", '"one"'),
        ("x.vm", "#box()", 1, "the macro box needs its argument width", ""),
        ("x.vm", '#parse("parts/haed.vm")', 1, "there is no template 'parts/haed.vm'", "parts/head.vm"),
        ("x.vm", '#include("a.txt")', 1, "there is no template 'a.txt'", ""),
        ("x.vm", '#parse("../../x")', 1, "'../../x' is outside the template folders", ""),
        ("x.vm", "#super()", 1, "super has nothing to render: this file overrides no other template", ""),
        ("x.vm", "#if(true)", 1, "#if is never closed", "#end"),
        ("x.ftl", "<#if false>${titel}</#if>", 14, "titel is never defined", "title?"),
        ("x.ftl", "${pgae.title!}", 3, "pgae is never defined", "page?"),
        ("x.ftl", "<#list site.pages as p>${p.ttle}</#list>", 26, "p.ttle is never defined", "p.title?"),
        ("x.ftl", '${"a.B"?new()}', 8, "the built-in ?new is not supported", ""),
        ("x.ftl", "<@crad/>", 1, "there is no macro crad", "card?"),
        ("x.ftl", "${twcie(1)}", 3, "there is no macro twcie", "twice?"),
        ("x.ftl", "<@box width=1 heigth=2/>", 1, "the macro box has no parameter heigth", "height?"),
        ("x.ftl", '<#import "parts/lib.ftl" as l><@l.helo/>', 31, "there is no macro helo in", "l.hello?"),
        ("parts/x.ftl", '<#include "parts/head.vm">', 1, "there is no template 'parts/parts/head.vm'", ""),
        ("x.jetx", "#if(false)${titel}#end", 13, "titel is never defined", "title?"),
        ("x.jetx", "#for(p : site.pages)${p.ttle}#end", 23, "p.ttle is never defined", "p.title?"),
        ("x.jetx", "${cardd(1, 2)}", 3, "there is no macro cardd()", "card()?"),
        ("x.jetx", "${card(1, 2, 3)}", 3, "too many arguments for the macro card: 3", ""),
        ("x.jetx", '#include("gone.jetx")', 1, "there is no template 'gone.jetx'", ""),
        ("x.jetx", '#tag layout("gone.jetx")#end', 1, "there is no template 'gone.jetx'", ""),
    ],
)
def test_a_mistake_is_an_error_at_its_place(site, name, text, column, message, hint):
    diagnostic = only(site, {**SITE, f"layouts/{name}": f"\n{text}"})
    assert (diagnostic.severity, diagnostic.place) == ("error", f"layouts/{name}:2:{column}")
    assert diagnostic.message.startswith(message)
    assert hint in diagnostic.hint
    assert diagnostic.source_line == text


SOUND = {
    "colours.vm": "<style>a{color:#fff} #main>#a1b2c3{}</style> #hashtag #top (see above) $5 $(x) US$",
    "optional.vm": "$!a $!{page.b} ${c|'d'} ${page.e|$f} #if($g)$g#end #if($page.h.i)$page.h.i $page.h#end",
    "early.vm": "#if(!$subtitle)#break#end $subtitle #if($a == 1 || $b)$a$b#end",
    "escaped.vm": r"\$nope \#nope() #[[$nope #nope()]]# ## $nope" + "\n#* #nope() *#",
    "keys.vm": "$venue $page.venue $season $page.season $title $page.date $page.name $tags $page.terms.tags",
    "given.vm": "$esc.html($math.abs(1)) $collection $site.data.people.size() $site.data.people.empty",
    "data.vm": "#foreach($p in $site.data.people)$p.rank $foreach.count#end $site.params.size",
    "passed.vm": "#set($a = $null)#hint($page.subtitle)#foreach($x in $page.authors)$x.name#end",
    "added.vm": '#set($page.mine = 1)$page.mine $site.params.put("own", 1) $site.params.own',
    "child.vm": '#define($main)$row#end#set($wide = 1)#parse("parent.vm")$from_parent',
    "parent.vm": '#set($from_parent = $wide)#foreach($row in [1])$main#parse("row.vm")#end',
    "row.vm": "$row $foreach.index",
    "guard.vm": '#if($page.hero)#parse("hero.vm")#end#foreach($n in [1])#parse("parts/${n}.vm")#end',
    "hero.vm": "$page.hero.src",
    "calls.vm": '#card(body=1, title=2)#hint("a")#@each([1], a=1)$item#end#box(1)',
    "landing.vm": "#foreach($part in $page.sections)$part.heading#end",
    "inline.vm": "#own()#macro(own)#nested()#end",
    "shadow.vm": "#foreach($page in [{'x': 1}])$page.x#end#macro(m $site)$site.x#end",
    "evaluated.vm": "#evaluate('#set($made = 1)')$made",
    "ftl.ftl": """${a!} ${(b.c.d)!} <#if e??>${e}</#if> <#if page.f?has_content>${page.f}</#if> ${(g + 1)!}
<#assign h = 1>${h} <#global i = 1>${i} <#list {"a": 1} as k, v>${k}${v}${k_index}</#list>
<#import "parts/lib.ftl" as l><@l.hello/>${l.answer} <#include "gone.ftl" ignore_missing=true>
<#list [1] as n><#include "*/item.html"></#list> ${[1]?map(x -> x)?size} <@compress>a</@compress>
<#macro own p q=p><#local r = q>${r}<#nested r></#macro><@own 1; s>${s}</@own> ${twice(2)} ${site.url("/")}
<#assign alias = own><@alias 1/> <@card title=1 body=2/>
<#attempt><#assign tried = risky><#recover></#attempt>${tried}""",
    "item.html": "${n}",
    "jetx.jetx": """#define(String a)#if(a != null)${a}#end #set(b = 1)${b} ${c.asDefault(1)} ${d?.e} ${now()}
#for(n : [1])${n}${for.index}#end #put("f", 1)${f} #include("part.jetx", {g: 1})
#macro own(String p)${p}#end ${own("x")} #tag layout("frame.jetx")x#end #tag each([1])x#end""",
    "part.jetx": "${g}",
    "frame.jetx": "${bodyContent}",
}


def test_sound_templates_raise_no_alarm(site):
    assert found(site, SITE | {f"layouts/{name}": text for name, text in SOUND.items()}) == []


def test_macro_libraries_overridden_layouts_and_templates_in_content_are_read(site):
    files = {
        "macros/m.vm": "#macro(unused)$a#super()#end",
        "layouts/page.vm": "#super()",
        "themes/bare/layouts/page.vm": "$b",
        "content/feed.xml.vm": page("$c", draft="true"),
    }
    assert [each.place for each in diagnostics(site, files)] == [
        "content/feed.xml.vm:4:1",
        "macros/m.vm:1:15",
        "macros/m.vm:1:17",
        "themes/bare/layouts/page.vm:1:1",
    ]


def test_a_file_that_does_not_parse_causes_no_further_errors(site):
    files = {"macros/m.vm": "#macro(card)#set($a = 1)", "layouts/page.vm": "#card()$a", "content/a.md": ""}
    assert only(site, files).place == "macros/m.vm:1:1"


def test_a_mistake_that_a_page_meets_too_is_reported_once(site):
    diagnostic = only(site, {"content/a.md": "", "layouts/page.vm": '<a href="$page.urll">'})
    assert (diagnostic.severity, diagnostic.message) == ("error", "$page.urll is never defined")
    assert diagnostic.notes == ("while rendering content/a.md",)


def test_a_value_that_only_some_pages_lack_stays_a_warning(site):
    files = {"content/a.md": page(venue="Hall"), "content/b.md": "", "layouts/page.vm": "$venue"}
    assert only(site, files).severity == "warning"
    assert only(site, strict=True).severity == "error"


def test_velocity_1_7_has_its_loop_counter(site):
    files = {"layouts/x.vm": "#foreach($a in [1])$velocityCount#end"}
    assert only(site, files).message == "$velocityCount is never defined"
    assert found(site.settings('velocity: {compat: "1.7"}')) == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('#crad("a", "b")', "there is no macro #crad, so the call stays as text"),
        ("#crad(1, 2)", "there is no macro #crad, so the call stays as text"),
        ("#@aside()\nText\n#end", "there is no macro #aside, so the call stays as text"),
        ('#card("a", "b", "c")', "too many arguments for the macro card: 3"),
    ],
)
def test_calls_in_markdown_are_checked(site, text, message):
    assert found(site, {**SITE, "content/b.md": page(f"\n{text}", title="B")}) == [
        f"content/b.md:5:1: {message}"
    ]


def test_prose_and_code_in_markdown_are_not_calls(site):
    text = """#hashtag #fff issue #12 (open) #tag(s) #cards(s) #rule(7)
Array#pack("C") $HOME `#crad("a")` \\#crad("a")

```
#crad("a")
```
[a](https://elsewhere.example/#crad(int))"""
    assert found(site, {**SITE, "content/b.md": text}) == []


def test_all_branches_of_a_page_with_vtl_are_read(site):
    files = {"content/a.md": page("## Heading\n#if(false)\n$titel\n#end\n`$code`", vtl="true")}
    assert found(site, files) == ["content/a.md:6:1: $titel is never defined"]


def test_a_mistyped_reference_to_the_page_is_found_in_a_layout_that_no_page_uses(site):
    diagnostic = only(site, {"layouts/unused.vm": "#{page.title}"})
    assert (diagnostic.place, diagnostic.severity) == ("layouts/unused.vm:1:1", "warning")
