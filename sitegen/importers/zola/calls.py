"""Finds the calls of shortcodes and components in a page's Markdown."""

import re
from dataclasses import dataclass, field, replace

from sitegen.importers.edits import Edit, code_predicate
from sitegen.importers.vtl import UntranslatableError
from sitegen.importers.zola.tera import tree
from sitegen.importers.zola.tera.parsing import RAW, raw_text
from sitegen.importers.zola.tera.tags import STRING, TagReader

_INSIDE = rf"(?:{STRING}|[^\"'`{{}}%]|\{{[^{{}}]*+\}})*?"
_SHORTCODES = re.compile(
    r"\{(?P<opening>[{%])/\*(?P<escaped>.*?)\*/(?P<closing>[}%])\}"
    r"|(?P<end>\{%-?\s*+end\s*+-?%\})"
    rf"|\{{(?P<opener>[{{%])-?\s*+(?P<call>[A-Za-z_]\w*+\s*+\({_INSIDE}\))\s*+-?[}}%]\}}",
    re.DOTALL,
)
# Since Zola has components, a page is a whole template.
_COMPONENTS = re.compile(
    rf"{RAW}|(?P<end>\{{%-?\s*+</[\w.]++>\s*+-?%\}})"
    rf"|\{{(?P<opener>[{{%])-?\s*+(?P<call><\w{_INSIDE}>)\s*+-?[}}%]\}}|(?P<other>\{{[{{%].*?[}}%]\}})",
    re.DOTALL,
)
_CONTEXT = ("page", "section", "config", "lang")


@dataclass(frozen=True)
class PageCall:
    """A call in a page. `closer` is where the tag that ends its body stands, if it has one."""

    name: str
    arguments: dict[str, object]
    start: int
    end: int
    closer: tuple[int, int] | None = None
    holds_calls: bool = False


@dataclass
class PageSyntax:
    """What a page's body has of Tera. `escapes` write out text that only looks like it."""

    calls: list[PageCall] = field(default_factory=list)
    escapes: list[Edit] = field(default_factory=list)
    in_code: list[PageCall] = field(default_factory=list)
    unread: list[int] = field(default_factory=list)  # the offsets of other tags


def scan(body: str, has_components: bool) -> PageSyntax:
    """Finds the calls and the escapes in a page's body."""
    syntax = PageSyntax()
    matches = list((_COMPONENTS if has_components else _SHORTCODES).finditer(body))
    if not matches:
        return syntax
    is_code = code_predicate(body)
    unclosed: list[tuple[PageCall, int]] = []
    for found in matches:
        if found["end"]:
            # An indented body may make its closer look like code.
            if unclosed:
                call, earlier = unclosed.pop()
                syntax.calls.append(
                    replace(call, closer=found.span(), holds_calls=len(syntax.calls) > earlier)
                )
        elif not found["call"]:
            if has_components and found["other"]:
                syntax.unread += [] if is_code(found.start()) else [found.start()]
            else:
                syntax.escapes.append(_unescaped(found, is_code(found.start())))
        elif (read := _read_call(found)) is None:
            syntax.unread += [] if is_code(found.start()) else [found.start()]
        elif is_code(found.start()) and not (unclosed and _is_indented(body, found.start())):
            syntax.in_code.append(read)
        elif found["opener"] == "%":
            unclosed.append((read, len(syntax.calls)))
        else:
            syntax.calls.append(read)
    syntax.unread += [call.start for call, _ in unclosed]
    return syntax


def _is_indented(body: str, offset: int) -> bool:
    return body[body.rfind("\n", 0, offset) + 1 : offset].isspace()


def _unescaped(found: re.Match[str], is_code: bool) -> Edit:
    if found.re is _SHORTCODES:
        text = f"{{{found['opening']}{found['escaped']}{found['closing']}}}"
    else:
        text = raw_text(found)
    # In prose, an entity shows that the tag is meant as text.
    is_prose = not is_code and "`" not in text
    return *found.span(), re.sub(r"\{(?=[{%])", "&#123;", text) if is_prose else text


def _read_call(found: re.Match[str]) -> PageCall | None:
    tag = TagReader(found["call"])
    try:
        call = tag.expression()
        tag.finish()
        if not isinstance(call, tree.Call):
            return None
        given = {key: value for key, value in call.arguments.items() if not _is_context(key, value)}
        return PageCall(call.name, {key: _constant(value) for key, value in given.items()}, *found.span())
    except UntranslatableError:
        return None


def _is_context(key: str, value: tree.Expression) -> bool:
    """Whether the argument passes on what a macro sees anyway."""
    return key in _CONTEXT and value == tree.Name(key)


def _constant(expression: tree.Expression) -> object:
    if isinstance(expression, tree.Array):
        return [_constant(item) for item in expression.items]
    if isinstance(expression, tree.Literal):
        return expression.value
    raise UntranslatableError("an argument that is computed")
