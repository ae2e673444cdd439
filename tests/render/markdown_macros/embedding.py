"""Renders a body that starts on line 4 of a.md, with a small macro library."""

import re
from functools import cache

from engine import DictLoader, Engine
from engine.host import Hosting, Observer, library_macros, render_isolated
from sitegen.content.markdown import MarkdownSettings, finish_html
from sitegen.render.markdown_macros import may_call_macros
from sitegen.render.markdown_macros.converting import MacroHost, convert_with_macros
from tests.content.markdown.rendering import SubPathLinks

TEMPLATES = {
    "library.vm": """
#macro(figure $src $caption="")
<figure><img src="$src" width="1" loading="eager">#if($caption)<figcaption>$caption</figcaption>#end</figure>
#end
#macro(kbd $key)
<kbd>$key</kbd>
#end
#macro(note $kind="note")
<div class="$kind">
$bodyContent
</div>
#end
#macro(mark)<mark>$bodyContent</mark>#end
#macro(twice)<div>$bodyContent<hr>$bodyContent</div>#end
#macro(never)#end
#macro(each $items)#foreach($one in $items)<div>#nested($one)</div>#end#end
#macro(size)$bodyContent.toString().length()#end
#macro(count)#if(!$n)#set($n = 0)#end#set($n = $n + 1)$n#end
#macro(url $name)/files/$name#end
#macro(loose)
<div>

    *a* _b_

# c
</div>
#end
#macro(broken)#set($x = $title.substring(99))#end
""",
    "legacy.vm": "#macro(kbd $key)<kbd>$key</kbd>#end #macro(mark)<mark>$bodyContent</mark>#end",
    "snippet.md": "*shared*\n",
}
CONTEXT = {"title": "<b> & *c* `d<`", "items": ["x", "y_1"], "path": "/a b"}


class Warnings(Observer):
    def __init__(self):
        self.found = []

    def warn(self, name, warning):
        self.found.append(warning)


@cache
def make_engine(compat="2"):
    properties = {"velocimacro.library": "library.vm" if compat == "2" else "legacy.vm"}
    return Engine(DictLoader(TEMPLATES), properties=properties, compat=compat, autoescape=True)


def render(text, flavor="gfm", vtl=False, observer=None, compat="2", **settings):
    engine = make_engine(compat)
    names = set(library_macros(engine))
    hosting = Hosting(observer or Observer())
    host = MacroHost(
        lambda: engine,
        lambda name: name in names and (vtl or may_call_macros(text)),
        lambda template: render_isolated(template, CONTEXT, hosting),
    )
    html = convert_with_macros(text, "a.md", 4, MarkdownSettings(flavor, **settings), vtl, host)
    return finish_html(html, SubPathLinks())


def compact(text, *arguments, **keywords):
    """The HTML without the line breaks beside its tags, in which the flavors differ."""
    return re.sub(r"(?<=>)\n+|\n+(?=<)", "", render(text, *arguments, **keywords).html)
