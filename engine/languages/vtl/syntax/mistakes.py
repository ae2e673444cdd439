"""Finds what is valid VTL but hardly what was meant, such as `#elif`, which is a call of no macro."""

import re
from collections.abc import Iterator
from functools import lru_cache

from engine.ir import Mistake
from engine.languages.html import is_in_code, is_private_method
from engine.languages.mistakes import UNREAD_VTL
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
# These are compiled only for a template that may have the mistake.
_EMPTY_AS_DIRECTIVE = r"#\{?empty\}?(?:\(\)|[\s<#])"
_HASH_INTERPOLATION = r"(?<!\\)#\{ ?(([a-zA-Z_]\w*)(?:\.\w+(?:\(\))?)*) ?\}"
_REFERENCE_IN_TEXT = r"(?<!\\)\$!?\{?([a-zA-Z_]\w*)"
# A template that evaluates text, or looks for a reference in it, has a use for one that is not filled in.
_USES_REFERENCES_AS_TEXT = (
    r"#\{?evaluate\b|\.(?:eval|recurse)\("
    r"|\.(?:replace\w*|contains|\w*[iI]ndexOf|split|matches|\w+sWith)\(\s*'[^']*\$!?\\?\{?[a-zA-Z_]"
)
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


def in_loop(node: nodes.Directive, text: str, has_else: bool) -> Iterator[Mistake]:
    """Finds Django's `empty` in a #foreach. `has_else` says that this version's loops take an #else."""
    for each in node.clauses[0].body:
        if type(each) is not nodes.Directive or each.name != "empty":
            continue
        if re.compile(_EMPTY_AS_DIRECTIVE).match(text, each.at) and not _may_be_text(text, each.at):
            fix = "#else" if has_else else "#if($items.isEmpty()) ... #end after the loop"
            message = "there is no directive #empty, so it is printed for each item"
            yield Mistake("misspelt-directive", message, f"write {fix}", each.at, macro="empty")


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
    if _may_be_text(text, node.at):
        return False
    if node.name.lower().startswith(("end", "el", "esle")) or node.name in (
        "continue",
        "return",
        "super",
        "nested",
    ):
        return bool(_ENDS_LINE.match(text, name.end()) or _BARE_ARGUMENTS.match(text, name.end()))
    return bool(_BARE_ARGUMENTS.match(text, name.end()))


def _may_be_text(text: str, at: int) -> bool:
    """Whether the `#` at an offset may start an anchor, a colour or a selector."""
    return bool(_BEFORE_ANCHOR.search(text, max(at - 5, 0), at)) or is_in_code(text, at)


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


def hash_interpolations(text: str) -> Iterator[Mistake]:
    """Finds `#{page.title}`, as Ruby and Pug write a value."""
    own = nodes.DIRECTIVES | nodes.CONTINUATIONS
    if all(after.partition("}")[0] in own for after in text.split("#{")[1:]):
        return
    for found in re.finditer(f"{UNREAD_VTL}|{_HASH_INTERPOLATION}", text, re.DOTALL):
        path, name = found.groups()
        if path and path not in own and not is_in_code(text, found.start()):
            message, hint = f"{found[0]} is not a reference, and is printed as written", f"write ${{{path}}}"
            yield Mistake("foreign-syntax", message, hint, found.start(), macro=path, if_defined=name)


def in_single_quotes(string: str, at: int, text: str) -> Iterator[Mistake]:
    """Finds the references in a string that starts at an offset, which single quotes leave as written."""
    if "$" not in string or _uses_references_as_text(text):
        return
    for found in re.finditer(_REFERENCE_IN_TEXT, string):
        message = f"${found[1]} is not filled in between single quotes"
        hint = f"use double quotes, or put ${found[1]} between #[[ and ]]# inside them if text is meant"
        yield Mistake("quoted-reference", message, hint, at + 1 + found.start(), if_defined=found[1])


@lru_cache(maxsize=1)
def _uses_references_as_text(text: str) -> bool:
    return bool(re.search(_USES_REFERENCES_AS_TEXT, text))


def in_reference(node: nodes.Reference, is_in_loop: bool) -> Iterator[Mistake]:
    if is_in_loop and node.steps and (hint := hints.loop_hint(node.name, node.steps[0].name)):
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
