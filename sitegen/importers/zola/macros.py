"""Makes macros of a site's shortcodes, its components, and the Tera macros that they call."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial

from sitegen.importers import vtl
from sitegen.importers.new_site import NewSite
from sitegen.importers.placeholders import add_placeholder
from sitegen.importers.vtl import UntranslatableError
from sitegen.importers.zola.calls import PageCall
from sitegen.importers.zola.tera.expressions import Expressions
from sitegen.importers.zola.tera.markdown_templates import as_html
from sitegen.importers.zola.tera.parsing import parse
from sitegen.importers.zola.tera.statements import BodyWriter
from sitegen.importers.zola.tera.tree import Definition, Statement, Template
from sitegen.importers.zola.tera.values import Scope, Value

_COMPONENT = re.compile(rb"\{%-?\s*component\s+([\w.]+)")


@dataclass(frozen=True)
class Macro:
    """What a page must know to call a macro.

    One that takes its body as text gets it as the argument `body`, since a block's body becomes HTML.
    """

    name: str
    takes_body_as_text: bool = False
    markdown_parameters: dict[str, bool] = field(default_factory=dict)  # whether each is a phrase
    parameters: dict[str, str] = field(default_factory=dict)  # in order, each with its default or ""


class Macros:
    """The site's templates, and the macros that have been made of them."""

    def __init__(self, site: NewSite, layers: list[str]) -> None:
        self._site = site
        self._source = site.source
        self.templates = {
            file.removeprefix(f"{layer}templates/"): file
            for layer in reversed(layers)
            for file in site.source.files(f"{layer}templates")
        }
        self._components = {
            name.decode(): file
            for file in self.templates.values()
            for name in _COMPONENT.findall(site.source.peek(file))
        }
        self._shortcodes = {
            found[1]: file
            for name, file in self.templates.items()
            if (found := re.fullmatch(r"shortcodes/(\w+)\.(?:html|md)", name))
        }
        self._helpers: dict[tuple[str, str], str] = {}  # the macro of each file's definition

    @property
    def has_components(self) -> bool:
        return bool(self._components)

    def add(self, calls: list[PageCall]) -> dict[str, Macro]:
        """Writes a macro for each shortcode that is called, and for the site's own others."""
        by_name: dict[str, list[PageCall]] = defaultdict(list)
        for call in calls:
            by_name[call.name].append(call)
        own = {name for name, file in self._shortcodes.items() if file.startswith("templates/")}
        return {name: self._add(name, by_name[name]) for name in sorted({*by_name, *own})}

    def _add(self, name: str, calls: list[PageCall]) -> Macro:
        scope = Scope(vtl.macro_name(name), has_block_body=True)
        for call in calls:
            for key, value in call.arguments.items():
                scope.passed.setdefault(key, []).append(value)
        origin = self._shortcodes.get(name) or self._components.get(name, "")
        try:
            if name in self._shortcodes:
                self._add_shortcode(origin, scope, calls)
            elif origin:
                self._helpers[origin, name] = scope.name
                self._add_definition(origin, name, scope)
            else:
                raise UntranslatableError("its template is not in the site's folder")
        except UntranslatableError as error:
            reason = f"sitegen cannot translate {error}" if origin else str(error)
            add_placeholder(
                self._site, scope.name, origin or f"templates/shortcodes/{name}.html", error.line, reason
            )
            return Macro(scope.name)
        return Macro(scope.name, not scope.has_block_body, scope.markdown_parameters, scope.parameters)

    def _add_shortcode(self, origin: str, scope: Scope, calls: list[PageCall]) -> None:
        text = self._source.read_text(origin)
        template, is_markdown = parse(text), origin.endswith(".md")
        converts_body = "```" not in text if is_markdown else re.search(r"\|\s*markdown\b", text)
        scope.has_block_body = bool(converts_body) or any(call.holds_calls for call in calls)
        if not scope.has_block_body and any(call.closer for call in calls):
            scope.passed.setdefault("body", [])
            scope.opening.append("#local($body = $body.strip())")
        elif "body" in scope.passed and any(call.closer for call in calls):  # Calls give it in both ways.
            scope.opening.append("#if($bodyContent)#local($body = $esc.raw($bodyContent))#end")
        statements = as_html(template.body) if is_markdown else template.body
        self._write(origin, template, statements, scope, escapes=not is_markdown or "```" in text)

    def _add_definition(self, origin: str, name: str, scope: Scope) -> None:
        template = parse(self._source.read_text(origin))
        if name not in template.definitions:
            raise UntranslatableError(f"the call of '{name}', which {origin} does not define")
        self._declare(template.definitions[name], scope)
        self._write(origin, template, template.definitions[name].body, scope, escapes=True)

    def _declare(self, definition: Definition, scope: Scope) -> None:
        defaults = Expressions(scope, self._site, str)
        for name, default in definition.parameters.items():
            scope.parameters[name] = defaults.translate(default).code if default else ""
        if definition.rest:
            scope.known[definition.rest] = Value(f"${vtl.variable_name(definition.rest)}", "map")
            scope.rest = definition.rest

    def _write(
        self, origin: str, template: Template, statements: list[Statement], scope: Scope, escapes: bool
    ) -> None:
        expressions = Expressions(scope, self._site, partial(self._helper, origin, template))
        body = BodyWriter(expressions, partial(self._included, template), escapes).write(statements)
        unused = {} if scope.rest else {name: "" for name in scope.passed if name not in scope.parameters}
        # A parameter with a default must follow those without.
        scope.parameters = dict(sorted((scope.parameters | unused).items(), key=lambda each: bool(each[1])))
        signature = [
            vtl.variable_name(name) + (value and f"={value}") for name, value in scope.parameters.items()
        ]
        signature += [f"{vtl.variable_name(scope.rest)}..."] if scope.rest else []
        text = vtl.definition(scope.name, signature, body, f"Translated from {origin}.")
        self._site.write(f"macros/{scope.name}.vm", text, origin)
        self._site.report.converted("templates, as macros")
        for message in scope.to_review:
            self._site.report.needs_review(origin, 0, f"check macros/{scope.name}.vm: {message}")

    def _included(self, into: Template, path: str) -> list[Statement]:
        if path not in self.templates:
            raise UntranslatableError(f"the inclusion of {path}, which does not exist")
        template = parse(self._source.read_text(self.templates[path]))
        into.imports = template.imports | into.imports
        return template.body

    def _helper(self, origin: str, template: Template, called: str) -> str:
        """The name of a macro that a template calls. It is written on the first call."""
        namespace, _, name = called.rpartition("::")
        if namespace == "self":
            file = origin
        elif namespace:
            file = self.templates.get(template.imports.get(namespace, ""), "")
        else:
            file = self._components.get(name, "")
        if not file:
            raise UntranslatableError(f"the call of '{called}', which is not defined")
        if (file, name) not in self._helpers:
            stem = file.rpartition("/")[2].rpartition(".")[0]
            scope = Scope(vtl.macro_name(f"{stem}_{name}" if namespace else name), not namespace)
            self._helpers[file, name] = scope.name
            try:
                self._add_definition(file, name, scope)
            except UntranslatableError as error:
                del self._helpers[file, name]
                raise UntranslatableError(f"{error}, in {file}") from None
        return self._helpers[file, name]
