"""Converts the Liquid in files that are not Markdown: HTML pages, and whole files such as `search.json`."""

import html
import re

from sitegen.importers.jekyll.bodies import Body
from sitegen.importers.jekyll.documents import Document
from sitegen.importers.jekyll.liquid.macros import Macros
from sitegen.importers.jekyll.liquid.parsing import block_end, has_liquid, source_of, split
from sitegen.importers.jekyll.liquid.statements import Translator
from sitegen.importers.vtl import UntranslatableError

_LAYOUT = """\
## The text of content/{target}.
#define($main)
<article class="sheet" data-pagefind-body>
#parse("partials/title.vm")
<div class="prose">
{template}
</div>
</article>
#end
#parse("base.vm")
"""


def _has_tags(document: Document) -> bool:
    return has_liquid(document.page.body) and document.get("render_with_liquid") is not False


def _template(macros: Macros, document: Document) -> str | None:
    page = document.page
    translator = Translator(macros, page.path)
    try:
        return translator.template(split(page.body, page.body_line))
    except UntranslatableError as error:
        translator.note(f"rewrite this file's Liquid, which is not run: {error}")
        return None


def convert_html_page(macros: Macros, document: Document) -> None:
    """Converts an HTML page. If its Liquid must run in each build, its text moves to a layout."""
    page = document.page
    if document.suffix == ".txt":
        text = page.body if _has_tags(document) else html.escape(page.body, quote=False)
        page.body = f"<pre>{text.rstrip()}</pre>\n"
    if not _has_tags(document):
        return
    if (plain := Body(macros, document).as_plain_html()) is not None:
        page.body = plain
        return
    template = _template(macros, document)
    if template is None:
        page.body = f"<!--\n{page.body.replace('--', '- -')}-->\n"
        return
    name = macros.free_name(f"{document.url.removesuffix('.html').strip('/') or 'home'}_page")
    layout = _LAYOUT.format(target=document.target, template=template.strip("\n"))
    macros.site.new.write(f"layouts/{name}.vm", layout)
    page.meta["layout"], page.body = name, ""


def import_whole_file(macros: Macros, document: Document) -> None:
    """Writes a file that is not a page, as a template if it has Liquid and else as a static file."""
    site, page = macros.site.new, document.page
    output = document.url + ("index.html" if document.url.endswith("/") else "")
    if _has_tags(document) and (template := _template(macros, document)) is not None:
        site.write(f"content{output}.vm", template, page.path)
        site.report.converted("other files with Liquid, as templates")
    else:
        site.write(f"static{output}", page.body, page.path)
        site.report.converted("files, copied")


def drop_post_list(document: Document) -> bool:
    """Removes the loop over the posts and the links to other pages of it, if the page has that loop."""
    tokens = split(document.page.body)
    if not any(
        each.name == "for" and re.search(r" (?:site|paginator)\.posts\b", each.text) for each in tokens
    ):
        return False
    kept, index = [], 0
    while index < len(tokens):
        try:
            block = tokens[index : block_end(tokens, index) + 1]
        except UntranslatableError:
            return False
        tags = " ".join(token.text for token in block if not token.is_text)
        kept += [] if re.search(r"site\.posts|paginator", tags) else block
        index += len(block)
    body, count = source_of(kept), 1
    while count:
        body, count = re.subn(r"[ \t]*<(div|ul|ol|nav|section)\b[^<>]*>\s*</\1>\n?", "", body)
    document.page.body = body if body.strip() else ""
    return True
