"""Parses a whole template, with its #ftl header, and the strings of ?eval and ?interpret."""

from functools import partial
from itertools import chain

from engine import ir
from engine.errors import Source
from engine.ir import FrontEnd, Options
from engine.languages.ftl.runtime import evaluation, templates
from engine.languages.ftl.runtime.output_formats import AUTOESCAPE, FORMATS, OutputFormat
from engine.languages.ftl.runtime.settings import compatibility_level
from engine.languages.ftl.runtime.values import BOOLEAN_WORDS
from engine.languages.ftl.syntax.directives import lower, with_escaping, with_format
from engine.languages.ftl.syntax.elements import element_tree
from engine.languages.ftl.syntax.expressions import LOWERINGS
from engine.languages.ftl.syntax.grammar import ParseContext, Reader
from engine.languages.ftl.syntax.lexer import read_template
from engine.languages.ftl.syntax.names import Spelling
from engine.languages.ftl.syntax.operands import optional
from engine.languages.ftl.syntax.places import Place, TemplateState
from engine.languages.ftl.syntax.tokens import Excerpt, PartCounter, read_tokens
from engine.languages.ftl.syntax.whitespace import strip_whitespace

_SUFFIX_FORMATS = {".ftlh": FORMATS["HTML"], ".ftlx": FORMATS["XML"]}
_SUFFIXES_SINCE = 24
_SWITCHES = ("strip_whitespace", "strip_text", "auto_esc", "strict_syntax")
# Files are decoded by the loader, and there are no XML nodes or Java callers for the others.
_WITHOUT_EFFECT = ("encoding", "ns_prefixes", "attributes")


def parse(source: Source, options: Options) -> ir.Module:
    form = AUTOESCAPE if options.autoescape else FORMATS["undefined"]
    if name := options.properties["freemarker.output_format"]:
        form = FORMATS[name]
    if options.autoescape or compatibility_level(options.properties) >= _SUFFIXES_SINCE:
        form = _SUFFIX_FORMATS.get(options.name[-5:].lower(), form)
    return _parse_template(form, form.escape is not None, source, options)


def _string_front_end(is_expression: bool, form: OutputFormat, escaping: bool) -> FrontEnd:
    return partial(_parse_expression if is_expression else _parse_template, form, escaping)


def _first_place(form: OutputFormat, escaping: bool, source: Source, options: Options) -> Place:
    max_nesting, max_parts = options.properties["parser.max_nesting"], options.properties["parser.max_parts"]
    context = ParseContext(source, Spelling(source), max_nesting, PartCounter(source, max_parts))
    origin = templates.Origin(options, parse)
    template = TemplateState(
        context, options, origin, LOWERINGS, _string_front_end, PartCounter(source, max_parts)
    )
    return Place(template, form, escaping)


def _module(place: Place, body: ir.Body) -> ir.Module:
    enter = ir.Do(ir.Call(templates.enter_template, (ir.RENDER, ir.FRAME), 0))
    template = place.template
    return ir.Module((enter, *body), ir.Label(), template.options.autoescape, tuple(template.macros))


def _parse_template(form: OutputFormat, escaping: bool, source: Source, options: Options) -> ir.Module:
    place = _first_place(form, escaping, source, options)
    context = place.template.context
    pieces = read_template(Excerpt(source, source.text, context.counter))
    switches: dict[str, bool] = {}
    if first := next(pieces, None):
        if first[:2] == ("#", "ftl"):
            place, switches = _header(Reader(context, first.tokens), place)
        else:
            pieces = chain([first], pieces)
    root = element_tree(pieces, context)
    if switches.get("strip_text"):
        root.children = [each for each in root.children if each.name != "text"]
    strip_whitespace(root, source.text, switches.get("strip_whitespace", True))
    return _module(place, lower(root, place))


def _header(reader: Reader, place: Place) -> tuple[Place, dict[str, bool]]:
    switches = {}
    while (token := reader.peek()).kind == "name":
        name = reader.own_name()
        reader.expect("=")
        if name == "output_format":
            place = with_format(reader, place)
        elif name in _SWITCHES:
            value = BOOLEAN_WORDS.get(str(reader.expression().value).lower())
            if value is None:
                raise place.error(f"{token.text} must be true or false", token.start)
            switches[name] = value
        elif name in _WITHOUT_EFFECT:
            reader.expression()
        else:
            raise place.error(f"#ftl has no parameter {token.text}", token.start)
    reader.finish()
    if switches.get("strict_syntax") is False:
        raise place.error(
            "strict_syntax=false is not supported", reader.tokens[0].start, "write <#if>, not <if>"
        )
    if "auto_esc" in switches:
        place = with_escaping(place, switches["auto_esc"], reader.tokens[0].start)
    return place, switches


def _parse_expression(form: OutputFormat, escaping: bool, source: Source, options: Options) -> ir.Module:
    """Parses the string of ?eval.

    The text may have come from data, so its string literals are never the author's markup.
    """
    place = _first_place(FORMATS["HTML"] if form is AUTOESCAPE else form, escaping, source, options)
    context = place.template.context
    tokens, end = read_tokens(Excerpt(source, source.text + "}", context.counter), 0, 0, "}")
    if end <= len(source.text):
        raise source.error("this } closes nothing", end - 1)
    node = Reader(context, tokens).interpolation("${")
    return _module(place, (ir.Assign(ir.Local(evaluation.RESULT), optional(node, place)),))
