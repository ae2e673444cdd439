"""The protocol: each message, and the function that answers it."""

import logging
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol

from engine import TemplateError
from sitegen.diagnostics import SiteError
from sitegen.lsp.features import navigation
from sitegen.lsp.features.checking import Checker
from sitegen.lsp.features.completion import TRIGGERS, complete, front_matter_key
from sitegen.lsp.features.diagnostics import outline_alone, quick_fixes
from sitegen.lsp.features.hover import hover, signature_help
from sitegen.lsp.features.rename import CannotRename, renamable, rename
from sitegen.lsp.workspace import Buffer, Workspace, file_at
from sitegen.version import VERSION

Result = TypeVar("Result")


class _Protocol(LanguageServerProtocol):
    """Answers a malformed request with an error, where pygls would leave the editor waiting."""

    def structure_message(self, data: dict[str, Any]) -> Any:
        try:
            return super().structure_message(data)
        except JsonRpcException as error:
            if "id" in data and "method" in data:
                self._send_response(data["id"], error=error.to_response_error())
            raise


class Server(LanguageServer):
    """The language server. `files` and `checker` exist once the editor has sent `initialize`."""

    files: Workspace
    checker: Checker

    def __init__(self) -> None:
        # Whole texts: pygls would apply a partial change by lines that also end at a form feed or U+2028.
        super().__init__("sitegen", VERSION, types.TextDocumentSyncKind.Full, protocol_cls=_Protocol)
        self.is_trusted = self.hears_of_changes = self.has_shut_down = False

    def buffer(self, uri: str) -> Buffer | None:
        """An open file in its site. None if it has none, or a broken one, of which the diagnostics tell."""
        with suppress(SiteError):
            return self.files.buffer(self.files.texts[uri]) if uri in self.files.texts else None
        return None

    def at(self, params: Any, answer: Callable[[Buffer, int], Result]) -> Result | None:
        """The answer to a request about a position."""
        buffer = self.buffer(params.text_document.uri)
        return answer(buffer, buffer.text.offset(params.position)) if buffer else None

    def rescan_all(self) -> None:
        """Scans every file again, for an answer that must not miss a change that went unreported."""
        self.files.rescan_all()
        self.checker.restart()

    def publish(self, uri: str, diagnostics: list[types.Diagnostic]) -> None:
        version = self.workspace.text_documents[uri].version if uri in self.workspace.text_documents else None
        self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, diagnostics, version))


server = Server()


def serve(is_trusted: bool) -> int:
    """Runs until the editor says to exit, and gives the exit status."""
    logging.basicConfig(level=logging.ERROR)
    # What a plugin or a child process prints must not get among the messages.
    messages = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    server.is_trusted = is_trusted
    server.start_io(sys.stdin.buffer, messages)
    return 0 if server.has_shut_down else 1


@server.feature(types.INITIALIZE)
def _initialize(params: types.InitializeParams) -> None:
    options = params.initialization_options
    is_trusted = server.is_trusted or (isinstance(options, dict) and options.get("trusted") is True)
    encoding = types.PositionEncodingKind(server.workspace.position_encoding or "utf-16")
    server.files = Workspace(is_trusted, encoding.value)
    server.checker = Checker(server.files, server.publish)


@server.feature(types.INITIALIZED)
def _initialized(params: types.InitializedParams) -> None:
    workspace = server.client_capabilities.workspace
    if (
        workspace
        and workspace.did_change_watched_files
        and workspace.did_change_watched_files.dynamic_registration
    ):
        everything = types.DidChangeWatchedFilesRegistrationOptions([types.FileSystemWatcher("**/*")])
        watching = types.Registration("sources", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, everything)
        server.client_register_capability(types.RegistrationParams([watching]))
        server.hears_of_changes = True


@server.feature(types.SHUTDOWN)
def _shut_down(params: None) -> None:
    server.has_shut_down = True


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def _open(params: types.DidOpenTextDocumentParams) -> None:
    server.files.write(params.text_document.uri, params.text_document.text)
    server.files.rescan_all()
    server.checker.restart(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def _change(params: types.DidChangeTextDocumentParams) -> None:
    uri = params.text_document.uri
    if params.content_changes:
        server.files.write(uri, params.content_changes[-1].text)
        server.checker.restart(uri)


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
def _save(params: types.DidSaveTextDocumentParams) -> None:
    if not server.hears_of_changes:
        server.files.rescan_all()
    server.checker.restart(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def _close(params: types.DidCloseTextDocumentParams) -> None:
    server.files.texts.pop(params.text_document.uri, None)
    server.checker.restart()


@server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def _change_on_disk(params: types.DidChangeWatchedFilesParams) -> None:
    if [each for each in params.changes if server.files.note_change(file_at(each.uri))]:
        server.checker.restart()


@server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=TRIGGERS))
def _complete(params: types.CompletionParams) -> types.CompletionList | None:
    text = server.files.texts.get(params.text_document.uri)
    # An edit to front matter has the whole site indexed again, which a key's completion need not wait for.
    if (
        text
        and front_matter_key(text, offset := text.offset(params.position))
        and (buffer := server.files.last_buffer(text))
    ):
        return complete(buffer, offset)
    return server.at(params, complete)


@server.feature(types.TEXT_DOCUMENT_HOVER)
def _hover(params: types.HoverParams) -> types.Hover | None:
    return server.at(params, hover)


@server.feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpOptions(["(", ","], [" "]))
def _signature_help(params: types.SignatureHelpParams) -> types.SignatureHelp | None:
    return server.at(params, signature_help)


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
def _definition(params: types.DefinitionParams) -> list[types.Location] | None:
    return server.at(params, navigation.definitions)


@server.feature(types.TEXT_DOCUMENT_REFERENCES)
def _references(params: types.ReferenceParams) -> list[types.Location] | None:
    server.rescan_all()
    with_definitions = params.context.include_declaration
    return server.at(params, lambda buffer, offset: navigation.references(buffer, offset, with_definitions))


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
def _document_symbols(params: types.DocumentSymbolParams) -> list[types.SymbolInformation]:
    if buffer := server.buffer(params.text_document.uri):
        return navigation.document_symbols(buffer)
    text = server.files.texts.get(params.text_document.uri)
    with suppress(TemplateError):
        return navigation.macro_symbols(text, outline_alone(text)) if text and not text.is_markdown else []
    return []


@server.feature(types.WORKSPACE_SYMBOL)
def _workspace_symbols(params: types.WorkspaceSymbolParams) -> list[types.SymbolInformation]:
    buffers = {each.project.setup.root: each for each in filter(None, map(server.buffer, server.files.texts))}
    return [symbol for each in buffers.values() for symbol in navigation.site_symbols(each, params.query)]


@server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix]))
def _code_actions(params: types.CodeActionParams) -> list[types.CodeAction]:
    text = server.files.texts.get(params.text_document.uri)
    return list(quick_fixes(text, list(params.context.diagnostics))) if text else []


@server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
def _prepare_rename(params: types.PrepareRenameParams) -> types.Range | None:
    def span(buffer: Buffer, offset: int) -> types.Range | None:
        mention = renamable(buffer, offset)
        return buffer.text.range(*mention.span(buffer.text)) if mention else None

    return server.at(params, span)


@server.feature(types.TEXT_DOCUMENT_RENAME)
def _rename(params: types.RenameParams) -> types.WorkspaceEdit | None:
    server.rescan_all()
    try:
        return server.at(params, lambda buffer, offset: rename(buffer, offset, params.new_name))
    except CannotRename as error:
        raise JsonRpcException(str(error), types.LSPErrorCodes.RequestFailed.value) from None
