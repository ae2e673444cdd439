"""Lowers VTL's references and expressions, choosing between Velocity 2 and 1.7 as it goes."""

from collections.abc import Iterable
from itertools import pairwise

from engine import ir
from engine.errors import Source
from engine.ir import RENDER, SUBJECT, Call, Const, Mistake, Options
from engine.languages.html import is_html
from engine.languages.vtl.runtime import arithmetic, hints, references, values
from engine.languages.vtl.syntax import mistakes, nodes
from engine.runtime.blocks import Block
from engine.runtime.markup import literal
from engine.runtime.members import method_callers

MAX_NESTED_OPERATORS = 8
_LOOP_FIELDS = {"index": "index", "count": "count", "first": "first", "last": "last", "hasNext": "has_next"}
_CHANGES_OF_LISTS = ("add()", "addAll()", "remove()", "removeAll()", "retainAll()")
_ARITHMETIC = ("+", "-", "*", "/", "%")


class ValueLowering:
    """The lowering of references and expressions."""

    def __init__(self, source: Source, options: Options) -> None:
        self.source = source
        self.options = options
        self.properties = options.properties
        self.legacy = options.legacy
        self.escaping = options.autoescape
        self.strict: bool = self.properties["runtime.strict_mode.enable"]
        self.loop: ir.Label | None = None  # The loop that $foreach most likely belongs to.
        self.converting = Const(not options.legacy)
        empty_is_false = self.properties["directive.if.empty_check"] and not options.legacy
        self.truth = values.is_true if empty_is_false else values.is_set
        self.mistakes: dict[int, Mistake] = {}
        self.writes_html = is_html(options.name)
        self.is_in_string = False

    def note(self, found: Iterable[Mistake]) -> None:
        self.mistakes.update((each.at, each) for each in found)

    def statements(self, body: list[nodes.Statement]) -> ir.Body:
        raise NotImplementedError

    def value(self, node: nodes.Expression) -> ir.Expression:
        match node:
            case nodes.Reference():
                return self.reference(node)
            case nodes.Literal(str(text), quote_at):
                if quote_at is not None and self.writes_html:
                    self.note(mistakes.in_single_quotes(text, quote_at, self.source.text))
                return self.string(text)
            case nodes.Literal(value):
                return Const(value)
            case nodes.Interpolation():
                return self._interpolation(node)
            case nodes.Collection():
                return self._collection(node)
            case nodes.Unary("(", operand):
                return self.value(operand)
            case nodes.Unary("-", operand, at):
                strict = Const(self.properties["runtime.strict_math"])
                return Call(arithmetic.negate, (self.value(operand), strict), at)
            case nodes.Chain(operands) if operands[1].operator in _ARITHMETIC:
                return self._arithmetic(operands)
            case nodes.Word():
                return Const(None)
        return self.condition(node)

    def string(self, text: str) -> Const:
        return Const(literal(text) if self.escaping else text)

    def condition(self, node: nodes.Expression) -> ir.Expression:
        match node:
            case nodes.Reference():
                # Even in strict mode, a bare variable may be tested without being defined.
                bare = not node.steps and not node.alternate
                return ir.Test(ir.Variable(node.name) if bare else self.reference(node), self.truth, node.at)
            case nodes.Unary("(" | "-", operand):
                return self.condition(operand)
            case nodes.Unary("!", operand):
                return ir.Not(self.condition(operand))
            case nodes.Chain(operands) if operands[1].operator in ("&&", "||"):
                conditions = tuple(self.condition(each.value) for each in operands)
                return ir.Logical("and" if operands[1].operator == "&&" else "or", conditions)
            case nodes.Chain(operands) if operands[1].operator not in _ARITHMETIC:
                return self._comparison(operands)
            case nodes.Literal(value) if isinstance(value, bool) or not self.legacy:
                return Const(self.truth(value))
            case nodes.Collection("list" | "map", items) if not self.legacy:
                return Const(self.truth(items))
            case nodes.Interpolation() if not self.legacy:
                return ir.Test(self.value(node), self.truth, node.at)
        return Const(False)  # Velocity does not work out a sum or a range that stands alone as a condition.

    def reference(self, node: nodes.Reference) -> ir.Expression:
        self.note(mistakes.in_reference(node, self.loop is not None))
        strict = self.strict and node.alternate is None
        value = self.path(node.name, node.steps, node.at, strict)
        if node.alternate is None:
            return value
        return ir.IfPresent(
            Call(references.true_or_null, (value,), node.at), SUBJECT, self.value(node.alternate)
        )

    def path(self, name: str, steps: tuple[nodes.Step, ...], at: int, strict: bool) -> ir.Expression:
        value: ir.Expression = ir.Variable(name)
        if strict:
            value = Call(references.strict_variable, (RENDER, Const(name)), at)
        for step in steps:
            value = self._strict_step(value, step) if strict else self._step(value, step)
        if self.loop and name == "foreach" and len(steps) == 1 and steps[0].arguments is None:
            field = _LOOP_FIELDS.get(steps[0].name)
            return ir.LoopField(self.loop, ir.Variable(name), field, value) if field else value
        return value

    def _step(self, owner: ir.Expression, step: nodes.Step) -> ir.Expression:
        name = Const(step.name)
        if step.arguments is None:
            if step.name in references.METHOD_PROPERTIES and not self.legacy:
                return Call(references.read_method_property, (RENDER, owner, name), step.at)
            if step.name in hints.FOREIGN_PROPERTIES:
                return Call(references.read_foreign_property, (RENDER, owner, name), step.at)
            readers = references.LEGACY_READERS if self.legacy else references.READERS
            return ir.Member(owner, step.name, readers, step.at, readers.holders[step.name])
        arguments = tuple(map(self.value, step.arguments))
        if step.name:
            callers = Const(method_callers(step.name, len(arguments), not self.legacy))
            call = Call(references.invoke, (RENDER, SUBJECT, callers, *arguments), step.at)
        else:
            call = Call(references.index, (RENDER, SUBJECT, *arguments, self.converting), step.at)
        return ir.IfPresent(owner, call)

    def _strict_step(self, owner: ir.Expression, step: nodes.Step) -> ir.Expression:
        name = Const(step.name)
        if step.arguments is None:
            return Call(references.strict_property, (RENDER, owner, name), step.at)
        arguments = tuple(map(self.value, step.arguments))
        if step.name:
            return Call(references.strict_invoke, (RENDER, owner, name, self.converting, *arguments), step.at)
        return Call(references.strict_index, (RENDER, owner, *arguments, self.converting), step.at)

    def _interpolation(self, node: nodes.Interpolation) -> ir.Expression:
        outer, self.is_in_string = self.is_in_string, True
        body = self.statements(node.body)
        self.is_in_string = outer
        parts: list[ir.Expression] = []
        for statement in body:
            if type(statement) is ir.Text:
                parts.append(self.string(statement.text))
            elif type(statement) is ir.Print:
                printer: references.Printer = statement.write.__self__  # type: ignore[attr-defined]
                parts.append(Call(printer.text, (RENDER, statement.value), statement.at))
            else:
                return Call(Block.text, (ir.Closure(body),), node.at)
        return Call(arithmetic.join, (RENDER, *parts), node.at)

    def _collection(self, node: nodes.Collection) -> ir.Expression:
        if node.kind == "range":
            return ir.IfPresent(self.range(node), Call(arithmetic.range_list, (RENDER, SUBJECT), node.at))
        items = tuple(map(self.value, node.items))
        return ir.ListOf(items) if node.kind == "list" else Call(arithmetic.make_map, items, node.at)

    def range(self, node: nodes.Collection) -> ir.Expression:
        return Call(arithmetic.make_range, (*map(self.value, node.items), self.converting), node.at)

    def _comparison(self, operands: tuple[nodes.Operand, ...]) -> ir.Expression:
        result = self.value(operands[0].value)
        for operator, operand, _, at in operands[1:]:
            extra = Const(operator), RENDER
            result = ir.Operation(operator, result, self.value(operand), values.compare, at, extra)
        return result

    def _arithmetic(self, operands: tuple[nodes.Operand, ...]) -> ir.Expression:
        strict = self.properties["runtime.strict_math"]
        operators = tuple(
            arithmetic.Operator(right.operator, left.text, right.text, not self.legacy, strict)
            for left, right in pairwise(operands)
        )
        result, *rest = (self.value(each.value) for each in operands)
        if len(operators) > MAX_NESTED_OPERATORS:
            return Call(arithmetic.calculate_all, (RENDER, Const(operators), result, *rest), operands[1].at)
        for operator, right, operand in zip(operators, rest, operands[1:], strict=True):
            extra = Const(operator), RENDER
            result = ir.Operation(operator.symbol, result, right, arithmetic.calculate, operand.at, extra)
        return result

    def output(self, node: nodes.Output) -> ir.Body:
        """A reference in running text. Backslashes pair up only before one that has a value."""
        reference = node.reference
        pairs = "\\" * (node.backslashes // 2)
        strict_escape = self.properties["runtime.strict_mode.escape"]
        if node.backslashes % 2:
            if strict_escape:
                return (ir.Text(pairs + reference.text),)
            is_null = ir.IfPresent(self.reference(reference), Const(False), Const(True))
            return ir.Text(pairs), ir.If(((is_null, (ir.Text("\\"),)),)), ir.Text(reference.text)
        printer = references.Printer()
        printer.source, printer.at, printer.written = self.source, reference.at, reference.text
        printer.path = (reference.name, *map(_spelling, reference.steps))
        printer.escaping = self.escaping
        printer.instead = ("" if strict_escape or self.strict else pairs) + (
            "" if reference.quiet else reference.text
        )
        printer.on_null = "pass" if reference.quiet else "fail" if self.strict else "warn"
        value = self.reference(reference)
        if (reference.alternate or reference.at in self.mistakes) and not self.strict:
            printer.on_null = "pass"
        if self.writes_html:
            self.note(mistakes.in_output(reference, self.source.text))
        if self._may_print_by_mistake(reference):
            value = Call(references.warn_if_boolean, (RENDER, value, Const(reference.text)), reference.at)
        printed = ir.Print(value, printer.write, self.escaping, reference.at)
        return (ir.Text(pairs + node.sigils), printed) if pairs or node.sigils else (printed,)

    def _may_print_by_mistake(self, reference: nodes.Reference) -> bool:
        """Whether a call may be there only to change a list, with no string or comment to hide its result."""
        if (
            self.is_in_string
            or not reference.steps
            or _spelling(reference.steps[-1]) not in _CHANGES_OF_LISTS
        ):
            return False
        text, at = self.source.text, reference.at
        return text.rfind("<!--", 0, at) <= text.rfind("-->", 0, at)


def _spelling(step: nodes.Step) -> str:
    return step.name if step.arguments is None else f"{step.name}()" if step.name else "[]"
