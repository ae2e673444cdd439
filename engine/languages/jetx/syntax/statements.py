"""Parses text, values and directives to the shared tree."""

from collections.abc import Callable, Iterator
from textwrap import dedent
from typing import ClassVar

from engine import ir
from engine.errors import Source
from engine.ir import Options
from engine.languages.jetx.runtime import classes, context, functions, loops, output, tags
from engine.languages.jetx.syntax.expressions import LOOP_STATE, ExpressionParser, call
from engine.languages.jetx.syntax.lexer import Construct, Piece, Text, Token
from engine.languages.jetx.syntax.tokens import Tokens
from engine.languages.jetx.syntax.variables import Binding, Variables


class Parser(ExpressionParser):
    """The parser of a whole template, which lowers it as it goes."""

    def __init__(self, source: Source, options: Options) -> None:
        super().__init__(source, options)
        self._pieces: Iterator[Piece] = iter(())
        self._macros: dict[str, ir.MacroDefinition] = {}
        self._stop = ir.Label()  # #stop leaves the nearest template, macro or tag body.

    def module(self, pieces: Iterator[Piece]) -> ir.Module:
        self._pieces = pieces
        body, stray = self._statements()
        if stray:
            hint = f"write \\#{stray.name} for the text"
            raise self.source.error(f"#{stray.name} has no directive to belong to", stray.at, hint)
        macros = tuple(self._macros.values())
        return ir.Module(self._loads() + body, self._stop, self.origin.escaping, macros)

    def _loads(self) -> ir.Body:
        """The statements that start a template, a macro or the body of a default tag."""
        free = self.variables.free.items()
        return tuple(ir.Assign(slot, self._from_context(name)) for name, slot in free)

    def _from_context(self, name: str) -> ir.Expression:
        if self.in_macro and name == "bodyContent":
            return ir.IfPresent(ir.BODY, ir.SUBJECT, call(tags.layout_body, 0, ir.RENDER))
        return ir.Variable(name)

    def _statements(self) -> tuple[ir.Body, Construct | None]:
        """The statements up to the next #elseif, #else or #end, and that directive."""
        body: list[ir.Statement] = []
        for piece in self._pieces:
            if isinstance(piece, Text):
                body.append(ir.Text(piece.text, piece.at))
                continue
            self.tokens = Tokens(self.source, piece.tokens)
            if piece.name not in self._RULES:
                return tuple(body), piece
            body += self._RULES[piece.name](self, piece)
        return tuple(body), None

    def _block(self, opening: Construct, *allowed: str) -> tuple[ir.Body, Construct]:
        with self.nested(opening.at):
            body, closing = self._statements()
        if closing is None:
            raise self.source.error(f"this #{opening.name} has no #end", opening.at)
        if closing.name not in ("end", *allowed):
            line = self.source.position(opening.at)[0]
            message = f"expected the #end of the #{opening.name} on line {line}, found #{closing.name}"
            raise self.source.error(message, closing.at)
        return body, closing

    def _scoped_block(self, opening: Construct, *allowed: str) -> tuple[ir.Body, Construct]:
        with self.variables.block():
            return self._block(opening, *allowed)

    def _otherwise(self, opening: Construct, closing: Construct) -> ir.Body:
        return self._scoped_block(opening)[0] if closing.name == "else" else ()

    def _value(self, construct: Construct) -> ir.Body:
        value = self.expression().node
        self.tokens.expect("}")
        if isinstance(value, ir.Call) and value.function is functions.evaluate:
            value = call(functions.run, value.at, ir.OUT, *value.arguments)
        escaping = self.origin.escaping
        if construct.name == "$!{":
            write = output.write_escaped_once if escaping else output.write_as_xml
            return (ir.Print(value, write, True, construct.at),)
        return (ir.Print(value, output.write_escaped if escaping else output.write, escaping, construct.at),)

    def _typed_name(self, type_required: bool = True) -> tuple[str | None, Token]:
        """`Type name`, or just a name."""
        has_type = self.tokens.peek(1).text not in ("=", ":", ",", ")")
        if type_required and not has_type and self.tokens.peek().kind == "name":
            name = self.tokens.peek()
            raise self.source.error(f"{name.text} needs a type", name.at, f"write Object {name.text} for any")
        return self.tokens.type_name() if has_type else None, self.tokens.variable()

    def _declare(self, type_name: str | None, name: Token) -> Binding:
        if self.variables.is_declared_here(name.text):
            raise self.source.error(f"{name.text} is already declared in this block", name.at)
        return self.variables.declare(name.text, type_name)

    def _bind(self, binding: Binding, name: Token, value: ir.Expression) -> ir.Assign:
        """Gives a variable a value of its type. A class that only the application knows takes anything."""
        kind = ir.Const(binding.type)
        if binding.type and not binding.declared:
            value = call(classes.convert_number, name.at, value, kind)
        elif binding.type and classes.is_safe(binding.type):
            value = call(classes.cast, name.at, ir.RENDER, value, kind, ir.Const(name.text))
        return ir.Assign(binding.slot, value)

    def _define(self, construct: Construct) -> ir.Body:
        return tuple(
            self._bind(self._declare(type_name, name), name, self._from_context(name.text))
            for type_name, name in self.separated(self._typed_name, ")", at_least_one=True)
        )

    def _set(self, construct: Construct) -> ir.Body:
        assignments = self.separated(self._assignment, ")", at_least_one=True)
        return tuple(step for steps in assignments for step in steps)

    def _assignment(self) -> ir.Body:
        type_name, name = self._typed_name(type_required=False)
        self.tokens.expect("=")
        value = self.expression()
        binding = (
            self._declare(type_name, name) if type_name else self.variables.assign(name.text, value.type)
        )
        return self._bind(binding, name, value.node), ir.Assign(ir.Variable(name.text), binding.slot)

    def _put(self, construct: Construct) -> ir.Body:
        values = self.values()
        if not values or len(values) % 2:
            raise self.source.error("#put takes pairs of a name and a value", construct.at)
        return (ir.Do(call(context.put, construct.at, ir.RENDER, *values)),)

    def _if(self, construct: Construct) -> ir.Body:
        branches = []
        closing = construct
        while closing is construct or closing.name == "elseif":
            condition = self.condition()
            self.tokens.expect(")")
            body, closing = self._scoped_block(construct, "elseif", "else")
            branches.append((condition, body))
        return (ir.If(tuple(branches), self._otherwise(construct, closing)),)

    def _for(self, construct: Construct) -> ir.Body:
        type_name, name = self._typed_name(type_required=False)
        self.tokens.expect(":")
        items = self.expression().node
        self.tokens.expect(")")
        label, shared = ir.Label(), ir.Variable(name.text)
        self.variables.loops.append(label)
        with self.variables.block():
            bind = self._bind(self._declare(type_name, name), name, shared)
            body, closing = self._block(construct, "else")
        self.variables.loops.pop()
        otherwise = self._otherwise(construct, closing)
        loop = ir.Loop(shared, items, loops.items_of, (bind, *body), label, construct.at, otherwise)
        return (loop._replace(state=LOOP_STATE, state_class=loops.ForState, plain_lists=True),)

    def _jump(self, construct: Construct) -> ir.Body:
        jump: ir.Statement = ir.Exit(self._stop)
        if construct.name != "stop":
            if not self.variables.loops:
                raise self.source.error(f"#{construct.name} can be used only inside #for", construct.at)
            jump = (ir.Exit if construct.name == "break" else ir.Continue)(self.variables.loops[-1])
        if len(construct.tokens) <= 1:
            return (jump,)
        condition = self.condition()
        self.tokens.expect(")")
        return (ir.If(((condition, (jump,)),)),)

    def _include(self, construct: Construct) -> ir.Body:
        values = self.values()
        if len(values) not in (1, 2):
            raise self.source.error(
                "#include takes a file's name, and perhaps a map of parameters", construct.at
            )
        return (
            ir.Do(call(context.include, construct.at, ir.RENDER, ir.Const(self.origin), ir.OUT, *values)),
        )

    def _tag(self, construct: Construct) -> ir.Body:
        arguments = self.arguments()
        site, body = self.site(construct.subject, arguments, has_body=True), self._tag_body(construct)
        run = call(tags.run, construct.at, ir.OUT, ir.RENDER, ir.FRAME, site, body, *arguments.values)
        return (ir.Do(run),)

    def _tag_body(self, construct: Construct) -> ir.Closure:
        """The body of a #tag.

        A default tag's body reads the context afresh. Any other has the variables around it.
        """
        outer = self.variables, self._stop
        self._stop = label = ir.Label()
        if construct.subject in tags.DEFAULTS:
            self.variables = Variables(self.variables)
            body = self._block(construct)[0]
            body = self._loads() + body
        else:
            body = self._scoped_block(construct)[0]
        self.variables, self._stop = outer
        return ir.Closure(body, (), label)

    def _macro(self, construct: Construct) -> ir.Body:
        if construct.subject in self._macros:
            raise self.source.error(
                f"the macro {construct.subject} is already defined in this file", construct.at
            )
        outer = self.variables, self._stop, self.in_macro
        self.variables, self._stop, self.in_macro = Variables(), ir.Label(), True
        parameters = self.separated(self._typed_name, ")")
        start: list[ir.Statement] = []
        for type_name, name in parameters:
            binding = self._declare(type_name, name)
            self.variables.parameters.add(binding.slot)
            start.append(self._bind(binding, name, ir.Local(name.text)))
        body, closing = self._block(construct)
        start += self._loads()
        self._macros[construct.subject] = ir.MacroDefinition(
            construct.subject,
            tuple(ir.Parameter(name.text) for _, name in parameters),
            (*start, *body),
            self._stop,
            ir.CallRules(),
            construct.at,
            doc=_without_margin(construct.doc),
            source=self.source.text[construct.at : closing.end],
        )
        self.variables, self._stop, self.in_macro = outer
        return ()

    _RULES: ClassVar[dict[str, Callable[["Parser", Construct], ir.Body]]] = {
        "${": _value,
        "$!{": _value,
        "define": _define,
        "set": _set,
        "put": _put,
        "if": _if,
        "for": _for,
        "break": _jump,
        "continue": _jump,
        "stop": _jump,
        "include": _include,
        "tag": _tag,
        "macro": _macro,
    }


def _without_margin(comment: str) -> str:
    first, _, rest = comment.replace("\r\n", "\n").partition("\n")
    return f"{first}\n{dedent(rest)}".strip()
