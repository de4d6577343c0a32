import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const tests = ['**/*.test.ts', '**/*.fixture.ts'];

/** Where an assignment stands by itself: as a statement, or in the head of a `for` loop. */
const STATEMENT_PLACES = [
  'ExpressionStatement > *',
  'ForStatement > .init',
  'ForStatement > .update',
  'ForStatement > SequenceExpression.update > *',
];

export default defineConfig(
  { ignores: ['**/dist/', 'bundle/', 'docs/site/'] },
  js.configs.recommended,
  ts.configs.strict,
  { rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error' } },
  {
    // Plain code: a statement does one thing.
    rules: {
      'one-var': ['error', 'never'],
      curly: ['error', 'multi-line'],
      'no-nested-ternary': 'error',
      'no-sequences': ['error', { allowInParentheses: false }],
      'no-restricted-syntax': [
        'error',
        {
          selector: `AssignmentExpression:not(${STATEMENT_PLACES.join(', ')})`,
          message: 'Give this assignment a statement of its own.',
        },
      ],
    },
  },
  {
    files: ['**/*.js', '**/*.mjs'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } },
  },
  {
    files: ['**/src/**/*.ts'],
    ignores: tests,
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
);
