const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  js.configs.recommended,
  { languageOptions: { sourceType: "commonjs", globals: { console: "readonly" } } },
  { files: [".ci/js/*.js"], languageOptions: { globals: globals.node } },
  { files: ["runtime/stage/**/*.js"], languageOptions: { sourceType: "module", globals: globals.browser } },
  { files: ["editors/**/*.js"], languageOptions: { globals: globals.node } },
  {
    // These run in Node, and pass functions to a page.
    files: ["tests/stage/**/*.js", "benches/**/*.mjs"],
    languageOptions: { sourceType: "module", globals: { ...globals.node, ...globals.browser } },
  },
];
