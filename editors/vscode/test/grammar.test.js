// The grammar, run by VS Code's own tokeniser over its own grammars for HTML, CSS and JavaScript.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const CHECKOUT = path.join(__dirname, "../../..");
const GRAMMARS = [
  require("../vtl.tmLanguage.json"),
  ...["html", "css", "javascript", "json"].map((name) => require(`tm-grammars/grammars/${name}.json`)),
];

const grammar = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async (scope) => GRAMMARS.find((each) => each.scopeName === scope),
}).loadGrammar("text.html.vtl");

async function tokenize(template) {
  const tokens = [];
  let state = textmate.INITIAL;
  for (const line of template.split("\n")) {
    const result = (await grammar).tokenizeLine(line, state);
    tokens.push(...result.tokens.map((each) => ({ ...each, text: line.slice(each.startIndex, each.endIndex) })));
    state = result.ruleStack;
  }
  return { tokens, isClosed: state.depth === 1 };
}

// A template, a token of it, and how that token's innermost scope starts.
const SCOPES = [
  ["$page.title.", "title", "variable.other.property"],
  ["$!{page.title}s", "s", "text.html.vtl"],
  ['${name|"nobody"}', "nobody", "string.quoted.double.vtl"],
  ["$a.b(1, $c[0]).d() e", "d", "entity.name.function.member"],
  ["$a (1)", " (1)", "text.html.vtl"],
  ["$2.50 #fff $(this) #ending", "$2.50 #fff $(this) #ending", "text.html.vtl"],
  ["\\$a", "a", "text.html.vtl"],
  ["\\\\$a", "$a", "variable.other"],
  ["#if($a < 1 && ($b > 2))<p>#end", "p", "entity.name.tag"],
  ["#if($a)yes#{else}no#end", "#{else}", "keyword.control"],
  ["#foreach($a in [1..5])", "..", "keyword.operator"],
  ['#set($a = {\n"b": 1.5\n})', "1.5", "constant.numeric"],
  ["#set($a = 'it''s $b)')", "s $b)", "string.quoted.single"],
  ['#set($a = "Hi $b#if($c)!#end")', "#end", "keyword.control"],
  ['#set($a = "## b")<p>', "p", "entity.name.tag"],
  ["#macro(card $title)", "card", "entity.name.function"],
  ['#@note(kind="tip")', "#@note", "entity.name.function"],
  ['#@note(kind="tip")', "kind", "variable.parameter"],
  ["## $a <p>", "## $a <p>", "comment.line"],
  ["#*\n$a\n*#", "$a", "comment.block"],
  ["#**\n@param a Text\n*#", "@param", "storage.type"],
  ["#[[$a #end]]#", "$a #end", "string.unquoted"],
  ['<a href="$a.b("c")" id="d">', "id", "entity.other.attribute-name"],
  ['<li#if($a) class="b"#end>', "#if", "keyword.control"],
  ["<p #if($a)hidden#end>", "#end", "keyword.control"],
  ["<h$level>", "$level", "variable.other"],
  ["<!-- $a -->", "$a", "variable.other.vtl"],
  ["<style>a { color: $a }</style>", "$a", "variable.other.vtl"],
  ['<script>let a = "$b";</script>', "$b", "variable.other.vtl"],
];

for (const [template, text, scope] of SCOPES) {
  test(`in ${JSON.stringify(template)}, ${text} is ${scope}`, async () => {
    const { tokens, isClosed } = await tokenize(template);
    const found = tokens.find((token) => token.text === text)?.scopes.at(-1);
    assert.ok(found?.startsWith(scope), JSON.stringify(tokens.map((token) => [token.text, token.scopes.at(-1)])));
    assert.ok(isClosed);
  });
}

const templates = ["themes", "sample_site", "sitegen/authoring/starters"].flatMap((folder) =>
  fs
    .readdirSync(path.join(CHECKOUT, folder), { recursive: true })
    .filter((name) => name.endsWith(".vm"))
    .map((name) => path.join(folder, name)),
);

for (const name of templates) {
  test(`all the VTL in ${name} is marked, and none of its HTML is invalid`, async () => {
    const { tokens, isClosed } = await tokenize(fs.readFileSync(path.join(CHECKOUT, name), "utf8"));
    const isVtl = (token) => /^(?!text\.|meta\.|string\.quoted\.double).*\.vtl$/.test(token.scopes.at(-1));
    const missed = tokens.filter((token) => /\$!?\{?[a-z]|#(?:end|else)\b|#@?\w+\(/i.test(token.text) && !isVtl(token));
    const invalid = tokens.filter((token) => token.scopes.some((scope) => scope.startsWith("invalid")));
    assert.deepEqual([...missed, ...invalid], []);
    assert.ok(isClosed);
  });
}
