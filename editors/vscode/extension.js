// Starts `sitegen lsp`, and starts it again when the trust, the folders or the settings change.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const FILES = "**/*.{vm,ftl,ftlh,ftlx,jetx,md,markdown}";

let client;
let lastChange = Promise.resolve();

function activate(context) {
  const restart = () => inTurn(() => stop().then(() => start(context)));
  context.subscriptions.push(
    vscode.commands.registerCommand("sitegen.restart", restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeWorkspaceFolders(restart),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("sitegen") && restart()),
  );
  return restart();
}

function deactivate() {
  return inTurn(stop);
}

/** Runs a change after the one before it, so that two servers never run at once. */
function inTurn(change) {
  lastChange = lastChange.then(change, change);
  return lastChange;
}

async function start(context) {
  if (!vscode.workspace.isTrusted) return;
  // Both settings have machine scope, so a folder's own settings cannot give them.
  const settings = vscode.workspace.getConfiguration("sitegen");
  const command = settings.get("path");
  const folders = vscode.workspace.workspaceFolders ?? [];
  const trusted = settings.get("runPlugins") && folders.length > 0;
  // A file from outside the trusted folders may belong to a site whose plugins must not run.
  const patterns = trusted ? folders.map(({ uri }) => ({ baseUri: uri.toString(), pattern: FILES })) : [FILES];
  client = new LanguageClient(
    "sitegen",
    // Not in the open folder, where Windows would look for the program first.
    { command, args: ["lsp"], options: { cwd: context.extensionPath } },
    {
      documentSelector: patterns.map((pattern) => ({ scheme: "file", pattern })),
      initializationOptions: { trusted },
    },
  );
  try {
    await client.start();
  } catch (error) {
    vscode.window.showErrorMessage(
      `Could not start "${command} lsp". Install sitegen, or set sitegen.path. ${error.message ?? error}`,
    );
  }
}

async function stop() {
  const last = client;
  client = undefined;
  if (last?.isRunning()) await last.dispose();
}

module.exports = { activate, deactivate };
