"""The macros that a file can call, with their signatures and documentation."""

from typing import NamedTuple

from engine.host.analysis import MacroDefinition, signature
from sitegen.authoring.checks.calls import Callees
from sitegen.authoring.checks.templates import Definition
from sitegen.authoring.macros import Comment, parse_comment
from sitegen.authoring.paths import short_path
from sitegen.lsp.workspace import Buffer


class DocumentedMacro(NamedTuple):
    """A macro with its doc comment. `place` is its file, as a person reads it."""

    where: Definition
    definition: MacroDefinition
    comment: Comment
    place: str

    @property
    def signature(self) -> str:
        return signature(self.definition)

    @property
    def parameters(self) -> list[str]:
        return [each.name for each in self.definition.parameters]

    @property
    def documentation(self) -> str:
        """The description, parameters, examples and file, as Markdown."""
        parameters = "\n".join(
            f"- `{name}`: {documentation}" for name, documentation in self.comment.parameters.items()
        )
        examples = (f"```\n{each}\n```" for each in self.comment.examples)
        return "\n\n".join(filter(None, (self.comment.description, parameters, *examples, f"`{self.place}`")))


def visible_macros(buffer: Buffer) -> dict[str, DocumentedMacro]:
    """The macros by the name that calls each. A file that does not parse keeps those that it last had."""
    templates = buffer.check.templates
    chains = {name: list(chain) for name, chain in templates.library.items()}
    if not buffer.text.is_markdown:
        for each in templates.scopes():
            if each.scope.macro and not each.outline.source.path.startswith("content/"):
                chains.setdefault(each.scope.macro.name, [each])
    if outline := buffer.project.outlines.get(buffer.path):
        for scope in outline.scopes:
            if scope.macro and scope.macro.name not in templates.library:
                chains[scope.macro.name] = [Definition(outline, scope)]
        for alias in {
            include.alias for scope in outline.scopes for include in scope.includes if include.alias
        }:
            for each in Callees(templates).namespace(outline, f"{alias}.name"):
                if each.scope.macro:
                    chains[f"{alias}.{each.scope.macro.name}"] = [each]
    return {name: described_macro(buffer, chain) for name, chain in chains.items()}


def described_macro(buffer: Buffer, chain: list[Definition]) -> DocumentedMacro:
    """The last macro of a chain. If it has no comment, it has that of a like macro that it overrides."""
    *hidden, macro = [each.scope.macro for each in chain if each.scope.macro]
    names = [each.name for each in macro.parameters]
    alike = (each for each in reversed(hidden) if [other.name for other in each.parameters] == names)
    doc = macro.doc or next((each.doc for each in alike if each.doc), "")
    place = short_path(buffer.check.pipeline.sources, chain[-1].outline.source.path)
    return DocumentedMacro(chain[-1], macro, parse_comment(doc), place)
