// When the extension starts the server, and what it lets it run. VS Code and the client library are fakes.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { compileFunction } = require("node:vm");

const SOURCE = fs.readFileSync(require.resolve("../extension.js"), "utf8");
const SETTINGS = require("../package.json").contributes.configuration.properties;

async function openWindow({ isTrusted = true, folders = ["file:///blog"], settings = {} } = {}) {
  const window = { running: new Set(), errors: [], events: {} };
  const on = (name) => (listener) => (window.events[name] = listener);
  window.workspace = {
    isTrusted,
    workspaceFolders: folders.length ? folders.map((uri) => ({ uri })) : undefined,
    getConfiguration: (section) => ({ get: (key) => settings[key] ?? SETTINGS[`${section}.${key}`].default }),
    onDidGrantWorkspaceTrust: on("trust"),
    onDidChangeWorkspaceFolders: on("folders"),
    onDidChangeConfiguration: on("settings"),
  };
  class LanguageClient {
    constructor(name, server, options) {
      Object.assign(this, server, options);
    }
    async start() {
      if (this.command === "missing") throw new Error("ENOENT");
      window.running.add(this);
    }
    isRunning = () => window.running.has(this);
    dispose = async () => window.running.delete(this);
  }
  const modules = {
    vscode: {
      workspace: window.workspace,
      commands: { registerCommand: (name, listener) => on(name)(listener) },
      window: { showErrorMessage: (text) => window.errors.push(text) },
    },
    "vscode-languageclient/node": { LanguageClient },
  };
  const module = {};
  compileFunction(SOURCE, ["require", "module"])((name) => modules[name], module);
  await module.exports.activate({ subscriptions: [], extensionPath: "/extension" });
  return { ...window, close: module.exports.deactivate };
}

test("no program starts until the folder is trusted", async () => {
  const window = await openWindow({ isTrusted: false, settings: { runPlugins: true } });
  await window.events["sitegen.restart"]();
  assert.equal(window.running.size, 0);
  window.workspace.isTrusted = true;
  await window.events.trust();
  assert.equal(window.running.size, 1);
});

test("a folder's own settings can name no program and allow no plugins", () => {
  for (const setting of Object.values(SETTINGS)) assert.equal(setting.scope, "machine");
});

test("the server starts outside the folder, and without plugins", async () => {
  const [client] = (await openWindow()).running;
  assert.deepEqual([client.command, ...client.args], ["sitegen", "lsp"]);
  assert.equal(client.options.cwd, "/extension");
  assert.deepEqual(client.initializationOptions, { trusted: false });
});

test("a server that runs plugins is given only the trusted folders' files", async () => {
  const [client] = (await openWindow({ settings: { runPlugins: true } })).running;
  assert.deepEqual(client.initializationOptions, { trusted: true });
  assert.deepEqual(client.documentSelector.map(({ pattern }) => pattern.baseUri), ["file:///blog"]);
});

test("a window with no folder runs no plugins", async () => {
  const [client] = (await openWindow({ folders: [], settings: { runPlugins: true } })).running;
  assert.deepEqual(client.initializationOptions, { trusted: false });
});

test("quick changes leave one server, and closing leaves none", async () => {
  const window = await openWindow();
  await Promise.all([window.events.folders(), window.events.settings({ affectsConfiguration: () => true })]);
  assert.equal(window.running.size, 1);
  await window.close();
  assert.equal(window.running.size, 0);
});

test("a missing program is reported with the setting that names it", async () => {
  const window = await openWindow({ settings: { path: "missing" } });
  assert.match(window.errors.join(), /"missing lsp".*sitegen\.path.*ENOENT/);
});
