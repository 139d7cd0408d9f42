// Starts `aacsc lsp`, which does all the work.

const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

exports.activate = async () => {
	const command = workspace.getConfiguration("aacs").get("path", "aacsc");
	client = new LanguageClient(
		"aacs",
		"AACS",
		{ command, args: ["lsp"] },
		{
			documentSelector: [{ language: "aacs" }, { pattern: "**/case.toml" }],
			// A new picture or a saved translation changes the findings too.
			synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*") },
		},
	);
	await client.start().catch(() => window.showErrorMessage(`Cannot start "${command}". Put its whole path in the setting aacs.path.`));
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
