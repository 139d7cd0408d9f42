// Colours a sample with the engine that VS Code uses.

const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const { Registry } = require("vscode-textmate");

test("the grammar finds each kind of token, and an open string ends with its line", async () => {
	await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
	const registry = new Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar: async () => require("./syntaxes/aacs.tmLanguage.json") });
	const grammar = await registry.loadGrammar("source.aacs");
	const line = `If #(é) -> If <- S1:< DT:["a#Red"|12|true|"open];`;
	const { tokens, ruleStack } = grammar.tokenizeLine(line, null);
	const scopeOf = (text) => tokens.findLast(({ startIndex }) => startIndex <= line.indexOf(text)).scopes.at(-1);
	assert.deepEqual(
		["If", "#(é)", " If <", "S1", "DT", "a#", "#Red", "12", "true"].map((text) => scopeOf(text).split(".", 2).join(".")),
		["keyword.control", "variable.other", "comment.block", "entity.name", "entity.name", "string.quoted", "constant.character", "constant.numeric", "constant.language"],
	);
	assert.equal(ruleStack.depth, 1);
});
