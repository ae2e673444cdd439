"""Translates the statements of a Go template into the body of a macro."""

import re
from collections import ChainMap, Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace

from sitegen.importers import vtl
from sitegen.importers.hugo.go_templates.expressions import PARTIAL_FUNCTIONS, Expressions
from sitegen.importers.hugo.go_templates.formatting import Piece, as_file, as_macro_body
from sitegen.importers.hugo.go_templates.parsing import (
    Access,
    Action,
    Block,
    Expression,
    Literal,
    Node,
    accesses,
)
from sitegen.importers.hugo.go_templates.scope import Scope
from sitegen.importers.hugo.go_templates.signature import Signature, argument_key, is_context
from sitegen.importers.hugo.go_templates.values import HOME, ITEM_KINDS, Value, constant
from sitegen.importers.vtl import UntranslatableError

_MESSAGES = ("errorf", "warnf", "erroridf", "warnidf")
_MOST_PARTIALS = 30


class Translator:
    """Writes one macro.

    `partial` gives the nodes of a partial template. `unsafe` are the arguments in which some call has
    a character that Hugo escapes. With `takes_text`, the body is passed as the argument `inner`.
    """

    def __init__(
        self,
        params: Mapping[str, object],
        partial: Callable[[str], list[Node]],
        unsafe: set[str | int],
        takes_text: bool,
    ) -> None:
        self._scope = Scope()
        self._expressions = Expressions(self._scope, params, takes_text, self._returned)
        self._partial = partial
        self._unsafe = unsafe
        self._assigned: set[str] = set()
        self._partials = 0

    @property
    def signature(self) -> Signature:
        return self._scope.signature

    def translate(self, nodes: list[Node], given: Iterable[str | int]) -> str:
        """The macro's body. `given` are the arguments that calls pass. Raises UntranslatableError."""
        self._declare_parameters(nodes)
        for key in given:
            self.signature.add(key)
        reads = Counter(map(argument_key, accesses(nodes)))
        self._scope.read_once = {f"${name}" for key, name in self.signature.names.items() if reads[key] == 1}
        self._nodes(nodes)
        body = as_macro_body(self._scope.pieces)
        for key, name in list(self.signature.names.items()):
            if is_context(key) and not re.search(rf"\$!?\{{?{name}\b", body):
                del self.signature.names[key]
        return body

    def translate_file(self, nodes: list[Node]) -> str:
        """The template for a text file of the home page, with its white space. Raises UntranslatableError."""
        self._scope.variables = ChainMap({".": HOME, "$": HOME})
        self._assigned |= set(_assigned(nodes))
        self._nodes(nodes)
        return as_file(self._scope.pieces)

    def _declare_parameters(self, nodes: list[Node]) -> None:
        """Names the parameters first, so that no variable takes one's name."""
        self._assigned |= set(_assigned(nodes))
        for access in accesses(nodes):
            if isinstance(key := argument_key(access), str):
                self.signature.add(key)
            match access:
                case Access(_, (*_, "Set"), (Literal(flag), Literal(True))):
                    self._expressions.flags.add(flag)
        for node in nodes:
            if isinstance(node, Action) and node.declares and (key := argument_key(node.value)) is not None:
                self.signature.add(key, node.variables[0] if isinstance(key, int) else "")

    def _nodes(self, nodes: list[Node]) -> None:
        for node in nodes:
            if isinstance(node, str):
                self._scope.pieces.append(Piece(vtl.text(node)))
                continue
            try:
                if isinstance(node, Block):
                    with self._scope.nested({}):
                        self._block(node)
                elif node.variables:
                    self._assign(node)
                else:
                    self._print(node.value)
            except UntranslatableError as error:
                error.line = error.line or (node.head if isinstance(node, Block) else node).line
                raise

    def _assign(self, action: Action) -> Value:
        name = action.variables[0]
        self._scope.preferred_name = name if action.declares else ""
        known_names = set(self._scope.names)
        value = self._expressions.value(action.value)
        self._scope.preferred_name = ""
        if not action.declares:
            target = self._scope.variable(name)
            self._scope.directive(f"#set({target.code} = {value.code})")
            scope = next(scope for scope in self._scope.variables.maps if name in scope)
            kind = value.kind if value.kind != "text" or not target.kind else target.kind
            scope[name] = Value(target.code, kind, target.parameters | value.parameters)
            return scope[name]
        is_new = value.code[1:] in self._scope.names - known_names
        is_changed = any(
            self._scope.variables[each].code == value.code
            for each in self._assigned & {*self._scope.variables}
        )
        is_plain = re.fullmatch(r"(\$\w+)?", value.code) and name not in self._assigned and not is_changed
        if not (is_new or is_plain or self._scope.is_reusable(value)):
            value = self._scope.local(name, value)
        self._scope.variables[name] = (
            replace(value, known=None, entries={}) if name in self._assigned else value
        )
        return self._scope.variables[name]

    def _print(self, expression: Expression) -> None:
        if isinstance(expression, Access):
            if expression.function in _MESSAGES:
                return
            if expression.function in ("break", "continue"):
                self._scope.directive("#break" if expression.function == "break" else "#continue()")
                return
        if isinstance(expression, Access) and expression.function in PARTIAL_FUNCTIONS:
            value = self._include([self._expressions.value(each) for each in expression.arguments])
            if value is None:
                return
        else:
            value = self._expressions.value(expression)
        if isinstance(value.known, str):
            self._scope.pieces.append(Piece(vtl.text(value.known)))
            return
        unsafe = {self.signature.names.get(key) for key in self._unsafe}
        code = self._scope.reference(value)
        self._scope.pieces.append(
            Piece(f"$!{{esc.html({code})}}" if value.parameters & unsafe else f"$!{{{code[1:]}}}")
        )

    def _returned(self, arguments: list[Value]) -> Value:
        if (value := self._include(arguments)) is None:
            raise UntranslatableError("the text of a partial as a value")
        return value

    def _include(self, arguments: list[Value]) -> Value | None:
        """Translates a partial in place. Gives the value that it returns, or None if it prints."""
        name, context, *_ = [*arguments, constant(None), constant(None)]
        self._partials += 1
        if not isinstance(name.known, str) or self._partials > _MOST_PARTIALS:
            raise UntranslatableError("a partial that is chosen by a variable, or that includes itself")
        outer, self._scope.variables = self._scope.variables, ChainMap({".": context, "$": context})
        try:
            nodes = self._partial(name.known)
            self._declare_parameters(nodes)
            value = self._partial_body(nodes)
        except UntranslatableError as error:
            cause = str(error).partition(" in the partial ")[0]
            raise UntranslatableError(f"{cause} in the partial '{name.known}'") from None
        self._scope.variables = outer
        return value

    def _partial_body(self, nodes: list[Node]) -> Value | None:
        silent = _without_text(nodes)
        match silent[-1:]:
            case [Action(_, Access("return", (), (result, *arguments)))]:
                if arguments and isinstance(result, Access):  # `return f a` has no brackets.
                    result = replace(result, arguments=tuple(arguments))
                self._nodes(silent[:-1])
                return self._expressions.value(result)
        self._nodes(nodes)
        return None

    def _block(self, block: Block) -> None:
        head, start = block.head, len(self._scope.pieces)
        variables: dict[str, Value] = {}
        if block.keyword == "range":
            variables = self._loop(head)
        else:
            value = self._assign(head) if head.variables else self._expressions.value(head.value)
            if block.keyword == "with":
                is_short = value.is_reference and "(" not in value.code
                variables["."] = value = (
                    value if is_short or not value.code else self._scope.local("found", value)
                )
            start = len(self._scope.pieces)
            test = "$!bodyContent" if value.kind == "body" else value.code or "true"
            self._scope.directive(f'#if("{test}" != "")' if value.kind == "body" else f"#if({test})")
        with self._scope.nested(variables):
            self._nodes(block.body)
        if block.otherwise:
            middle = len(self._scope.pieces)
            self._scope.directive("#else")
            self._nodes(block.otherwise)
            following = self._scope.pieces[middle + 1 : middle + 2]
            is_chain = block.keyword != "range" and isinstance(block.otherwise[0], Block)
            if is_chain and len(block.otherwise) == 1 and following and following[0].text.startswith("#if("):
                self._scope.pieces[middle : middle + 2] = [Piece(f"#else{following[0].text[1:]}", True)]
                return
        if (
            block.keyword != "range"
            and not "".join(piece.text for piece in self._scope.pieces[start + 1 :]).strip()
        ):
            del self._scope.pieces[start:]  # It only checked the arguments.
        else:
            self._scope.directive("#end")

    def _loop(self, head: Action) -> dict[str, Value]:
        items = self._expressions.value(head.value)
        items = self._expressions.all_arguments() if items.kind == "arguments" else items
        if not items.code:
            raise UntranslatableError("a loop over the shortcode's context")
        code = f"[1..{self._scope.reference(items)}]" if items.kind == "number" else items.code
        kind = "number" if items.kind in ("number", "numbers") else ITEM_KINDS.get(items.kind, "")
        preferred_name = head.variables[-1] if head.variables else "item"
        item = Value(self._scope.new_variable(preferred_name), kind)
        if len(head.variables) < 2:
            self._scope.directive(f"#foreach({item.code} in {code})")
            return {".": item, **dict.fromkeys(head.variables, item)}
        if items.kind in ("list", "numbers", *ITEM_KINDS):
            self._scope.directive(f"#foreach({item.code} in {code})")
            key = self._scope.local(head.variables[0], Value("$foreach.index", "number"))
        else:  # Data may be a map, whose keys Go gives in order, or a list.
            data = self._scope.reference(items)
            keys = self._scope.local("keys", Value(f"$collection.sort({data}.keySet())"))
            self._scope.directive(f"#foreach({item.code} in {data})")
            key = self._scope.local(head.variables[0], Value("$foreach.index"))
            self._scope.directive(
                f"#if({keys.code})#set({key.code} = {keys.code}[{key.code}])"
                f"#set({item.code} = {data}[{key.code}])#end"
            )
        return {".": item, head.variables[0]: key, head.variables[1]: item}


def _without_text(nodes: list[Node]) -> list[Node]:
    """The nodes without their text, which Hugo discards in a partial that returns a value."""
    return [
        replace(node, body=_without_text(node.body), otherwise=_without_text(node.otherwise))
        if isinstance(node, Block)
        else node
        for node in nodes
        if not isinstance(node, str)
    ]


def _assigned(nodes: list[Node]) -> Iterator[str]:
    """The variables that get a second value."""
    for node in nodes:
        if isinstance(node, Block):
            yield from _assigned([node.head, *node.body, *node.otherwise])
        elif isinstance(node, Action) and not node.declares:
            yield from node.variables
