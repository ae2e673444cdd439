"""Finds what is valid VTL but hardly what was meant, such as `#elif`, which is a call of no macro."""

import re
from collections.abc import Iterator

from engine.ir import Mistake
from engine.languages.html import is_in_code, is_private_method
from engine.languages.vtl.runtime import hints
from engine.languages.vtl.syntax import nodes
from engine.runtime.java.date_patterns import pattern_mistake

_NAME = re.compile(r"#\{?@?\w+\}?")
# Before a word with no parentheses, these make it an anchor, a colour or a selector.
_BEFORE_ANCHOR = re.compile(r"""(?:[=(]\s?["']?|[/&]|\.html?)\Z""")
_BARE_ARGUMENTS = re.compile(r"""[ \t]+(?:[$"'!]|\w+(?:[ \t]*=|[ \t]+in[ \t]))|\s+\(\s*\$""")
_ENDS_LINE = re.compile(r"[ \t]*(?:[\r\n#<]|\Z)")
_CONDITION_AFTER_ELSE = re.compile(r"#\{?else\}?(?:[ \t]+if[ \t]*[($!]|\([ \t]*[$!])")
_WORD_AFTER_END = re.compile(
    r"#\{?end\}?(?:[ \t]+(?:if|for|foreach|macro|define)|\(\))(?=[ \t]*(?:[\r\n]|\Z))"
)
_COLON_AFTER_ELSE = re.compile(r"#\{?else\}?:[ \t]*\r?\n")
# In "$author | date: $page.date" the bar is a separator and the word a label. A filter's argument is quoted.
_FILTER = re.compile(
    r"[ \t]*\|[ \t]*(\w+)(?=[ \t]*(?:[<|(\"'}\r\n]|:[ \t]*[\"']|\Z)|(?<=default):|(?<=truncate):|(?<=words):)"
)
_OPTIONAL_STEP = re.compile(r"\?(\.[a-z_]\w*)")
_BARE_WORD = re.compile(r"[(,]\s*([a-zA-Z_]\w*)\s*[,)]")
_TEMPLATE_NAME = re.compile(r"\.(?:vm|ftl[hx]?|jetx)\Z")
_USAGES = {
    "set": "#set($name = value)",
    "include": '#include("name.txt")',
    "continue": "#continue()",
    "return": "#return()",
    "super": "#super()",
    "nested": "#nested()",
}


def in_directive(node: nodes.Directive, text: str) -> Iterator[Mistake]:
    """The mistakes in one directive. `text` is that of the whole source."""
    if node.name in nodes.BLOCKS or node.clauses:
        yield from _in_block(node, text)
    if node.name in _USAGES and node.arguments is None:
        if _looks_meant(node, text):
            message, hint = (
                f"#{node.name} does nothing without its parentheses",
                f"write {_USAGES[node.name]}",
            )
            yield Mistake("misspelt-directive", message, hint, node.at, macro=node.name)
    elif node.name in ("set", "local"):
        yield from _in_assignment(node)
    elif node.name == "include":
        yield from _in_include(node, text)
    elif node.name not in nodes.DIRECTIVES and (advice := misspelt_directive(node, text)):
        message = f"there is no directive #{node.name}, so it is printed as written"
        yield Mistake("misspelt-directive", message, advice, node.at, macro=node.name)


def misspelt_directive(node: nodes.Directive, text: str) -> str | None:
    """The hint for a call that was meant as a directive."""
    hint = hints.directive_hint(node.name)
    return hint if hint and _looks_meant(node, text) else None


def _looks_meant(node: nodes.Directive, text: str) -> bool:
    if is_private_method(text, node.name, node.at):
        return False
    name = _NAME.match(text, node.at)
    if not name or text.startswith("(", name.end()):
        return bool(name)
    if _BEFORE_ANCHOR.search(text, max(node.at - 5, 0), node.at) or is_in_code(text, node.at):
        return False
    if node.name.lower().startswith(("end", "el", "esle")) or node.name in (
        "continue",
        "return",
        "super",
        "nested",
    ):
        return bool(_ENDS_LINE.match(text, name.end()) or _BARE_ARGUMENTS.match(text, name.end()))
    return bool(_BARE_ARGUMENTS.match(text, name.end()))


def _in_block(node: nodes.Directive, text: str) -> Iterator[Mistake]:
    last = node.clauses[-1]
    if node.name == "if" and _CONDITION_AFTER_ELSE.match(text, last.at):
        message = "#else takes no condition, so this one is printed as text"
        yield Mistake("misspelt-directive", message, "write #elseif($condition), as one word", last.at)
    if _COLON_AFTER_ELSE.match(text, last.at):
        yield Mistake("misspelt-directive", "the colon is printed as text", "write #else alone", last.at)
    if node.name == "foreach" and (extra := (node.arguments or [])[3:]):
        message, hint = f"#foreach ignores {extra[0].text}", hints.loop_option_hint(extra[0].text)
        yield Mistake("foreign-syntax", message, hint or "write #foreach($item in $items)", extra[0].at)
    if _WORD_AFTER_END.match(text, node.end_at):
        yield Mistake(
            "misspelt-directive", "what follows #end is printed as text", "write #end alone", node.end_at
        )


def _in_assignment(node: nodes.Directive) -> Iterator[Mistake]:
    """Finds `$a || "text"`, which in other languages gives a default."""
    value = node.arguments[0].default.value if node.arguments and node.arguments[0].default else None
    if type(value) is nodes.Chain and value.operands[1].operator == "||":
        first, last = value.operands[0], value.operands[-1]
        if last.text.startswith(("'", '"')) and isinstance(last.value, nodes.Literal | nodes.Interpolation):
            hint = hints.default_hint(first.text.strip(), last.text)
            yield Mistake("foreign-syntax", "this gives true or false, and never the text", hint, last.at)


def _in_include(node: nodes.Directive, text: str) -> Iterator[Mistake]:
    for each in node.arguments or ():
        name = each.value.value if type(each.value) is nodes.Literal else None
        if isinstance(name, str) and _TEMPLATE_NAME.search(name) and not is_in_code(text, node.at):
            message = f"#include copies {name} as it is, and does not render it"
            yield Mistake("included-template", message, f'write #parse("{name}")', each.at)


def in_reference(node: nodes.Reference, in_loop: bool) -> Iterator[Mistake]:
    if in_loop and node.steps and (hint := hints.loop_hint(node.name, node.steps[0].name)):
        yield Mistake("undefined-reference", f"there is no ${node.name}", hint, node.at, variable=node.name)
    for step in node.steps:
        if step.arguments is None or node.name == "foreach":
            continue
        owner = "$" + node.text[: step.at - node.at - 1].lstrip("$!{")
        if owner == "$collection" and step.arguments:  # The tool has first(), reverse() and the like.
            continue
        if hint := hints.method_hint(step.name, owner, len(step.arguments)):
            yield Mistake(
                "unknown-method", f"there is no method {step.name}()", hint, step.at, receiver=node.name
            )
        elif nodes.Literal(None) in step.arguments:
            word = _BARE_WORD.search(node.text, step.at - node.at)
            if word and word[1] not in ("null", "true", "false"):
                message, hint = f"{word[1]} is passed as null", f'write "{word[1]}" or ${word[1]}'
                yield Mistake("undefined-reference", message, hint, node.at + word.start(1))
        elif step.name == "format" and len(step.arguments) == 1 and type(step.arguments[0]) is nodes.Literal:
            pattern = step.arguments[0].value
            # "%s" and "%d" may as well be patterns for String.format.
            is_date = isinstance(pattern, str) and not re.fullmatch(r"[^%]*%[^%]*", pattern.replace("%Y", ""))
            if is_date and (mistake := pattern_mistake(str(pattern), step.at)):
                yield mistake._replace(receiver=node.name)


def in_output(node: nodes.Reference, text: str) -> Iterator[Mistake]:
    end = node.at + len(node.text)
    if node.steps and (step := _OPTIONAL_STEP.match(text, end)) and not is_in_code(text, node.at):
        advice = f"write {node.text}{step[1]}: a path may meet null at any step"
        yield Mistake("foreign-syntax", f"Velocity has no ?., so {step[0]} is printed as text", advice, end)
    found = _FILTER.match(text, end)
    if found and (hint := hints.filter_hint(found[1], node.text)) and not is_in_code(text, node.at):
        message = f'Velocity has no filters, so "| {found[1]}" is printed as text'
        yield Mistake("foreign-syntax", message, hint, text.index("|", found.start()))
