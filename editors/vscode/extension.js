// @ts-check
const vscode = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
exports.activate = async () => {
  /** @type {string} */
  const command = vscode.workspace.getConfiguration('twig-rs').get('command', 'twig');
  // Other extensions give templates other languages, such as `html`, so the file's name counts too.
  const documentSelector = [{ language: 'twig' }, { scheme: 'file', pattern: '**/*.twig' }];
  client = new LanguageClient('twig-rs', 'twig-rs', { command, args: ['lsp'] }, { documentSelector });
  await client.start();
};

/** @returns {Promise<void> | undefined} */
exports.deactivate = () => client?.stop();
