"""Hover and signature help: a macro's documentation, a field's meaning, and its value on a real page."""

import re

from lsprotocol import types

from engine.host.analysis import EACH, method_parameters
from sitegen.authoring.meanings import meaning_of
from sitegen.authoring.paths import short_path
from sitegen.lsp.analysis import cursor
from sitegen.lsp.analysis.cursor import OpenCall, Word
from sitegen.lsp.analysis.links import link_at, target_of
from sitegen.lsp.analysis.macros import DocumentedMacro, described_macro, visible_macros
from sitegen.lsp.analysis.mentions import mention_at
from sitegen.lsp.analysis.value_paths import Path, is_exact
from sitegen.lsp.analysis.values import described, is_set_by_caller, kind_of, methods_of, real_page
from sitegen.lsp.workspace import Buffer


def hover(buffer: Buffer, offset: int) -> types.Hover | None:
    word, said = (
        _macro_at(buffer, offset)
        or _template_at(buffer, offset)
        or _link_at(buffer, offset)
        or _argument_at(buffer, offset)
        or _field_at(buffer, offset)
        or (None, "")
    )
    if not (word and said):
        return None
    return types.Hover(_markdown(said), buffer.text.range(word.start, word.end))


def signature_help(buffer: Buffer, offset: int) -> types.SignatureHelp | None:
    call = cursor.call_at(buffer.text, offset)
    if call and call.owner:
        return _method_help(buffer, call)
    macro = visible_macros(buffer).get(call.name) if call else None
    return _macro_help(macro, call) if macro and call else None


def _macro_at(buffer: Buffer, offset: int) -> tuple[Word, str] | None:
    macro, word = None, cursor.macro_name_at(buffer.text, offset)
    if (mention := mention_at(buffer, offset)) and mention.macros:
        callee, word = mention.macros[0], cursor.word_at(buffer.text, offset)
        chain = buffer.check.templates.library.get(callee.scope.macro.name, []) if callee.scope.macro else []
        macro = described_macro(buffer, chain[: chain.index(callee) + 1] if callee in chain else [callee])
    elif word and buffer.path not in buffer.check.templates.outlines:
        macro = visible_macros(buffer).get(word.name)
    return (word, f"```velocity\n{macro.signature}\n```\n\n{macro.documentation}") if word and macro else None


def _template_at(buffer: Buffer, offset: int) -> tuple[Word, str] | None:
    mention = mention_at(buffer, offset)
    if not (mention and mention.file):
        return None
    return Word(
        mention.name, *mention.span(buffer.text)
    ), f"`{short_path(buffer.check.pipeline.sources, mention.file)}`"


def _link_at(buffer: Buffer, offset: int) -> tuple[Word, str] | None:
    word = link_at(buffer.text, offset)
    target = word and target_of(buffer, buffer.check.lookup.page_of(buffer.path), word.name)
    return (word, f"{target.page.title}\n\n`{target.page.path}`") if word and target and target.page else None


def _argument_at(buffer: Buffer, offset: int) -> tuple[Word, str] | None:
    word = cursor.word_at(buffer.text, offset)
    if not re.match(r"\s*=(?!=)", buffer.text.string[word.end : buffer.text.line_end(offset)]):
        return None
    call = cursor.call_at(buffer.text, word.start)
    macro = visible_macros(buffer).get(call.name) if call and not call.owner else None
    if not (macro and word.name in macro.parameters):
        return None
    return word, f"```velocity\n{macro.signature}\n```\n\n{macro.comment.parameters.get(word.name, '')}"


def _field_at(buffer: Buffer, offset: int) -> tuple[Word, str] | None:
    word = cursor.reference_at(buffer.text, offset)
    if not (word and word.name) or cursor.is_in_comment_or_code(buffer.text, word.end):
        return None
    if buffer.is_plain_markdown and not cursor.call_at(buffer.text, offset):
        return None
    path = cursor.path_to(buffer.text, word)
    kind = kind_of(buffer, path[:-1]) if path[1:] else ""
    parts = [meaning_of(kind, path[-1])] if path and (kind or not path[1:]) else []
    if word.owner and buffer.text.string.startswith("(", word.end):
        forms = "\n".join(_method_forms(buffer, word.owner, word.name))
        parts.insert(0, forms and f"```\n{forms}\n```")
    elif path:
        parts.append(_value(buffer, path, may_be_null=any(parts)))
    return word, "\n\n".join(filter(None, parts))


def _value(buffer: Buffer, path: Path, may_be_null: bool) -> str:
    """A path's value on a real page, or "" unless it is sure to be the one that the template gets."""
    found = real_page(buffer, path) if is_exact(path) and not is_set_by_caller(buffer, path[0]) else None
    if not found or (found[1] is None and not may_be_null):
        return ""
    page, value = found
    turn = ", in the loop's first turn" if EACH in path else ""
    return f"On `{page.source or page.path}`{turn}:\n\n```\n{described(value)}\n```"


def _method_forms(buffer: Buffer, owner: Path, name: str) -> dict[str, tuple[str, ...]]:
    receiver = methods_of(buffer, owner).get(name)
    forms = method_parameters(receiver, name) if receiver else []
    return {f"{name}({', '.join(each)})": each for each in forms}


def _method_help(buffer: Buffer, call: OpenCall) -> types.SignatureHelp | None:
    forms, index = _method_forms(buffer, call.owner, call.name), len(call.given) - 1
    signatures = [
        types.SignatureInformation(label, parameters=_parameters(label, dict.fromkeys(enumerate(names), "")))
        for label, names in forms.items()
    ]
    active = next((number for number, names in enumerate(forms.values()) if len(names) > index), 0)
    return types.SignatureHelp(signatures, active, index) if signatures else None


def _macro_help(macro: DocumentedMacro, call: OpenCall) -> types.SignatureHelp:
    catch_all = macro.definition.catch_all
    names = [*macro.parameters, *([catch_all] if catch_all else [])]
    said = {(index, f"${name}"): macro.comment.parameters.get(name, "") for index, name in enumerate(names)}
    active = names.index(call.given[-1]) if call.given[-1] in names else len(call.given) - 1
    signature = types.SignatureInformation(
        macro.signature, _markdown(macro.comment.description), _parameters(macro.signature, said)
    )
    return types.SignatureHelp([signature], 0, min(active, len(names) - 1) if catch_all else active)


def _parameters(label: str, said: dict[tuple[int, str], str]) -> list[types.ParameterInformation]:
    """Each parameter by its span in the label, since one's name may be part of another's."""
    parameters, end = [], label.index("(")
    for (_, name), documentation in said.items():
        start = label.index(name, end)
        end = start + len(name)
        parameters.append(types.ParameterInformation((start, end), documentation or None))
    return parameters


def _markdown(text: str) -> types.MarkupContent:
    return types.MarkupContent(types.MarkupKind.Markdown, text)
