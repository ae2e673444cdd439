"""Finds the mistakes that look alike in every language, and makes a template report its own."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from engine import ir
from engine.errors import Source
from engine.ir import Mistake
from engine.languages.html import is_html, is_in_code
from engine.runtime.java.date_patterns import pattern_mistake
from engine.runtime.mistakes import report

EVALUATED = "<evaluate>"  # The name of the text that #evaluate runs, which may be data.
UNREAD_VTL = r"##[^\n]*|#\*.*?(?:\*#|\Z)|#\[\[.*?\]\]#"  # Comments and unparsed text.


class _Language(NamedTuple):
    """How one language spells things.

    `unread` matches its comments and unparsed text, and `dates` a date pattern that is written out.
    """

    title: str
    unread: str
    value: str
    comment: str
    verbatim: str
    statements: dict[str, str]
    dates: str = ""


def _statements(*spellings: str) -> dict[str, str]:
    keywords = ["if unless with", "elif elsif elseif", "else", "for range each", "set assign", "end"]
    keywords += ["include partial render template import extends", "block define capture macro"]
    return {word: each for words, each in zip(keywords, spellings, strict=True) for word in words.split()}


_LANGUAGES = {
    "vtl": _Language(
        "Velocity",
        UNREAD_VTL,
        "${}",
        "#* a comment *#",
        "#[[ and ]]#",
        _statements(
            *("#if($condition)", "#elseif($condition)", "#else", "#foreach($item in $items)"),
            *("#set($name = value)", "#end", '#parse("name.vm")', "#define($name) or #macro(name)"),
        ),
    ),
    "ftl": _Language(
        "FreeMarker",
        r"[<\[]#--.*?--[>\]]|[<\[]#no[pP]arse[>\]].*?/#no[pP]arse",
        "${{{}}}",
        "<#-- a comment -->",
        "<#noparse> and </#noparse>",
        _statements(
            *("<#if condition>", "<#elseif condition>", "<#else>", "<#list items as item>"),
            *(
                "<#assign name = value>",
                "an end tag such as </#if>",
                '<#include "name.ftl">',
                "<#macro name>",
            ),
        ),
        r"""(?:\?string[(\[]|\b(?:date|time|datetime)_format\s*=)\s*"([^"\\$]*)\"""",
    ),
    "jetx": _Language(
        "jetbrick",
        r"##[^\n]*|#--.*?--#|#\[\[.*?\]\]#",
        "${{{}}}",
        "#-- a comment --#",
        "#[[ and ]]#",
        _statements(
            *("#if(condition)", "#elseif(condition)", "#else", "#for(item : items)"),
            *("#set(name = value)", "#end", '#include("name.jetx")', "#macro name()"),
        ),
        r"""\$!?\{[^{}\n]{1,200}?\.(?=format\("([^"\\]*)"\))""",
    ),
}
_OPENINGS = ("{{", "{%", "{# ", "<%")
_CONSTRUCT = (
    r"(?<![$\\])\{\{[-~{<%#/>]?\s*(?P<value>(?:[.$]?[a-zA-Z_]|\.\s|[\"'][^\"'\n]*[\"']\s*\|).{0,300}?)\}\}"
    r"|\{%[-+]?\s*(?P<statement>[a-z].{0,300}?)%\}|<%[=-]?\s(?P<script>.{1,300}?)%>"
    r"|\{# (?P<comment>.{1,300}?)#\}"
)
_FOR_THE_BROWSER = (
    r"(?i)\s(?:v-[a-z]+|ng-[a-z]+|x-data|@click|:key)\b|\bid=[\"']app[\"']"
    r"|\b(?:vue|angular|alpinejs|mustache|handlebars)\b[^\s\"'<>]*\.js|/vue@|\bcreateApp\b"
)
_OF_A_GENERATOR = r"(?:site|page|config)\.|\.[A-Z]|content\b"
_IN_TEXT_ATTRIBUTE = r"""\s(?:data-[\w-]+|placeholder)=(?:"[^"]*|'[^']*)\Z"""
_BEFORE_TEX_GROUP = r"(?:\\[a-zA-Z]+|[}^_]|\w ?= ?)\Z"  # As in \frac{{a}}{{b}}, or BibTeX's title={{NASA}}.
_LONGEST_ATTRIBUTE = 500


def with_mistakes(module: ir.Module, source: Source, name: str, language: str) -> ir.Module:
    """The module, reporting also the mistakes that it takes no parser to find."""
    mistakes = tuple(_date_patterns(source.text, _LANGUAGES[language]))
    if language == "jetx":
        mistakes += tuple(_misspelt_elseif(source.text, _LANGUAGES[language]))
    if any(each in source.text for each in _OPENINGS) and is_html(name) and name != EVALUATED:
        mistakes += tuple(_foreign_syntax(source.text, _LANGUAGES[language]))
    return reporting(module, source, mistakes)


def reporting(module: ir.Module, source: Source, mistakes: tuple[Mistake, ...]) -> ir.Module:
    """The module with a body that reports the mistakes as it ends, so that every render gives them."""
    if not mistakes:
        return module
    call = ir.Call(report, (ir.RENDER, ir.Const(source), ir.Const(mistakes)), 0)
    body = ir.Section(module.body, cleanup=(ir.Do(call),))
    return module._replace(body=(body,), mistakes=module.mistakes + mistakes)


def _matches(pattern: str, text: str, language: _Language) -> Iterator[re.Match[str]]:
    """The matches of a pattern outside comments and unparsed text."""
    return (found for found in re.finditer(f"{language.unread}|{pattern}", text, re.S) if found.lastindex)


def _date_patterns(text: str, language: _Language) -> Iterator[Mistake]:
    if language.dates and ("format" in text or "?string" in text):
        for found in _matches(language.dates, text, language):
            if mistake := pattern_mistake(found[1], min(found.end(), found.start(1))):
                yield mistake


def _misspelt_elseif(text: str, language: _Language) -> Iterator[Mistake]:
    for found in _matches(r"(?<!\\)(#(?:elif|elsif|elseIf|else[ \t]+if))[ \t]*\(", text, language):
        message = f"there is no directive {found[1]}, so its condition is printed as text"
        yield Mistake("misspelt-directive", message, "write #elseif(condition)", found.start())


def _foreign_syntax(text: str, language: _Language) -> Iterator[Mistake]:
    has_browser_templates = re.search(_FOR_THE_BROWSER, text)
    has_vue = re.search(r"\sv-[a-z]+[=:]", text)
    loops_over_pages = re.search(r"\b(?:page|site|content)\b[^\"'<>]{0,20} (?:in|of) ", text)
    for found in _matches(_CONSTRUCT, text, language):
        at, inside = found.start(), found[found.lastindex or 0]
        if is_in_code(text, at) or (has_vue and inside.strip() == "content"):
            continue
        if found["value"] and (loops_over_pages or not re.match(_OF_A_GENERATOR, inside)):
            before = text[max(at - _LONGEST_ATTRIBUTE, 0) : at]
            if has_browser_templates or re.search(_IN_TEXT_ATTRIBUTE, before):
                continue
            if _is_tex_group(found[0], before):
                continue
        shown = " ".join(found[0].split())
        shown = shown if len(shown) <= 60 else f"{shown[:50]} ... {shown[-2:]}"
        message = f"{shown} is not {language.title}, and is printed as written"
        meant = language.comment if found["comment"] else _translation(inside, language)
        hint = f"write {meant}, or put it between {language.verbatim} if text is meant"
        yield Mistake("foreign-syntax", message, hint, at)


def _is_tex_group(written: str, before: str) -> bool:
    is_attribute = before.rfind("<") > before.rfind(">")
    return not (written[2].isspace() or is_attribute) and bool(re.search(_BEFORE_TEX_GROUP, before))


def _translation(inside: str, language: _Language) -> str:
    words = re.findall(r"[\w.]+", inside)
    word = "elseif" if words[:2] == ["else", "if"] else words[0] if words else ""
    if statement := language.statements.get("end" if word.startswith("end") else word):
        return statement
    if not re.match(r"\$?[\w.]+\s*(?:\||-?\Z)", inside) or word == ".":
        return f"a value as {language.value.format('page.title')}"
    if word.startswith("."):
        word = re.sub(r"^\.(?:(site)\b|params\.)?", lambda found: found[1] or "page.", word.lower())
    return language.value.format("page.content" if word == "content" else word)
