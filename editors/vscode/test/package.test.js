// What goes into the .vsix.

const assert = require("node:assert/strict");
const path = require("node:path");
const { test } = require("node:test");
const { listFiles } = require("@vscode/vsce");

test("the package holds the client library, and no tests or development tools", async () => {
  const files = await listFiles({ cwd: path.join(__dirname, "..") });
  assert.ok(files.includes("node_modules/vscode-languageclient/lib/node/main.js"));
  assert.deepEqual(files.filter((file) => /^(test|node_modules\/@vscode\/vsce)\//.test(file)), []);
});
