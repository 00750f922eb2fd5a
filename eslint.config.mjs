import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import typescript from 'typescript-eslint';

/** Matches a relative import that leads into one of these folders. */
const into = (...folders) => `^(\\.\\./)+(${folders.join('|')})(/|$)`;

const NO_NODE = {
  regex: `^(node:|(${builtinModules.join('|')})$)`,
  message: 'This code does not run on Node alone.',
};
const NO_VSCODE = { regex: '^vscode$', message: 'Only the extension host has the VS Code API.' };
const NO_DAP = {
  regex: `^@vscode/debug|${into('dap', 'adapter/dap')}`,
  message: 'DAP stops at adapter/dap.',
};
const notFrom = (...folders) => ({
  regex: into(...folders, 'test', 'scripts'),
  message: 'Imports point one way: extension -> adapter -> emulator.',
});
const ONLY_THROUGH_DAP = [
  {
    regex: '^(\\.\\./)+adapter(?!/dap/protocol$)(/|$)',
    message: 'The extension reaches the adapter only through DAP.',
  },
  {
    regex: into('adapter/dap/protocol'),
    allowTypeImports: true,
    message: 'Import types only, so that no adapter code ends up in the extension.',
  },
  {
    regex: into('emulator'),
    importNamePattern: 'Machine',
    message: 'The extension may use descriptions of the chip, but a running chip is behind DAP.',
  },
  notFrom(),
];

const restrictImports = (files, patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

const DETERMINISTIC = 'The machine is deterministic: no wall clock, randomness or host.';

export default defineConfig(
  { ignores: ['dist/', '.vscode-test/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      'no-warning-comments': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['{emulator,adapter,extension}/**/*.{ts,tsx}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['{emulator,adapter}/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'ImportExpression',
          message: 'It makes the bundler turn all constants into variables, which slows the chip.',
        },
      ],
    },
  },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },

  restrictImports(['emulator/**'], [NO_NODE, NO_VSCODE, NO_DAP, notFrom('adapter', 'extension')]),
  restrictImports(['adapter/**'], [NO_VSCODE, notFrom('extension')]),
  restrictImports(['adapter/debugger/**'], [NO_VSCODE, NO_DAP, notFrom('extension', 'cli')]),
  restrictImports(
    ['adapter/program/**'],
    [NO_VSCODE, NO_DAP, notFrom('extension', 'cli', 'debugger')],
  ),
  restrictImports(['extension/**'], ONLY_THROUGH_DAP),
  restrictImports(['extension/webview/**'], [...ONLY_THROUGH_DAP, NO_NODE, NO_VSCODE]),
  {
    files: ['emulator/**'],
    rules: {
      'no-restricted-globals': [
        'error',
        ...[
          'Date',
          'performance',
          'crypto',
          'setTimeout',
          'setInterval',
          'setImmediate',
          'process',
          'Buffer',
          'require',
        ].map((name) => ({ name, message: DETERMINISTIC })),
      ],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: DETERMINISTIC },
      ],
    },
  },
);
