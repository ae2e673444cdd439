"""Rewrites the calls in a page's Markdown as calls of macros."""

import re

from sitegen.importers import vtl
from sitegen.importers.edits import Edit, apply_edits
from sitegen.importers.report import ImportReport
from sitegen.importers.zola.calls import PageCall, PageSyntax
from sitegen.importers.zola.macros import Macro
from sitegen.importers.zola.markdown import emoji_edits, fence_edits, heading_edits
from sitegen.importers.zola.pages import ZolaPage
from sitegen.importers.zola.tera.expressions import PHRASE
from sitegen.importers.zola.tera.markdown_templates import to_html


def rewrite_body(page: ZolaPage, syntax: PageSyntax, macros: dict[str, Macro], report: ImportReport) -> None:
    """Changes what must change in a page's body, and nothing else."""
    file = page.file
    body, names = file.body, {macro.name for macro in macros.values()}
    edits = [edit for call in syntax.calls for edit in _call_edits(body, call, macros[call.name])]
    edits += vtl.escape_calls(body, names)
    edits += [*heading_edits(body, page.config.slug_style("anchors")), *fence_edits(body)]
    if page.config.table("markdown").get("render_emoji", False):
        edits += emoji_edits(body)
    file.body = apply_edits(body, [*edits, *syntax.escapes])
    if syntax.calls:
        report.converted("shortcode calls", len(syntax.calls))
    for call in syntax.in_code:
        if call.name in macros:
            message = f"the call of '{call.name}' stands in code, where Zola runs it and sitegen shows it"
            report.needs_review(file.path, file.line_at(call.start), message)
    for offset in syntax.unread:
        message = "this is not a call with fixed arguments, so it is shown as typed; rewrite it in VTL"
        report.needs_review(file.path, file.line_at(offset), message)


def _call_edits(body: str, call: PageCall, macro: Macro) -> list[Edit]:
    named = {vtl.variable_name(key): _argument(macro, key, value) for key, value in call.arguments.items()}
    start = call.start
    line_before = body[body.rfind("\n", 0, start) + 1 : start]
    positional = []
    if vtl.is_in_url(body, start):
        first, default = next(iter(macro.parameters.items()), ("", ""))
        value = vtl.literal(named.pop(vtl.variable_name(first), vtl.Code(default or "$null")))
        positional = [vtl.Code(value if value[0] in "\"'$" else f"${{null|{value}}}")]
    opener = vtl.call(macro.name, positional, named)
    if call.closer is None:
        return [(start, call.end, opener)]
    inside = body[call.end : call.closer[0]]
    if macro.takes_body_as_text:
        return [(start, call.closer[1], vtl.call(macro.name, named=named | {"body": inside}))]
    has_paragraphs = bool(re.search(r"\n\s*\n", inside.strip()))
    lead = "\n\n" if has_paragraphs and re.search(r"[^\s>*+\d.-]", line_before) else ""
    closer = (
        "#{end}" if re.match(r"[\w(-]", body[call.closer[1] : call.closer[1] + 1]) else vtl.end_after(inside)
    )
    return [(start, call.end, f"{lead}#@{opener[1:]}"), (*call.closer, closer)]


def _argument(macro: Macro, key: str, value: object) -> object:
    if key not in macro.markdown_parameters or not isinstance(value, str):
        return value
    html = to_html(value)
    return re.sub(PHRASE, r"\1", html) if macro.markdown_parameters[key] else html
