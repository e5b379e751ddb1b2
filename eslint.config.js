import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// What each folder of src/ may import, besides itself. Imports point down only.
const BASE = ['paths', 'entities', 'store', 'http'];
const LAYERS = {
  paths: [],
  entities: ['paths'],
  store: ['paths', 'entities'],
  http: ['paths', 'entities'],
  dialects: ['paths', 'entities', 'http'],
  'json-schema': ['paths', 'ajv'],
  engine: [...BASE, 'redux'],
  loads: [...BASE, 'engine'],
  drafts: [...BASE, 'engine'],
  writes: [...BASE, 'engine', 'loads', 'drafts'],
  relations: [...BASE, 'engine', 'loads'],
  state: [...BASE, 'engine', 'loads', 'drafts', 'writes', 'react-refetch'],
  client: [...BASE, 'engine', 'loads', 'drafts', 'writes', 'state', 'redux', 'reselect'],
  react: [...BASE, 'engine', 'loads', 'state', 'client', 'react', 'react-redux'],
  uploads: [...BASE, 'engine', 'forms', 'react'],
  forms: ['paths', 'entities', 'http', 'engine', 'state', 'react'],
};

const layers = Object.entries(LAYERS).map(([folder, allowed]) => {
  const others = Object.keys(LAYERS).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+((${others.join('|')})/|index$)`,
      message: `${folder}/ lies below that folder.`,
    },
    { regex: `^(?!\\.|(${allowed.join('|')})(/|$))`, message: `${folder}/ knows nothing of that package.` },
  ];
  if (folder === 'forms') {
    patterns.push({
      regex: '^(\\.\\./)+(engine|state)/(?!symbols)',
      allowTypeImports: true,
      message: 'A form on plain states must not bundle the ORM.',
    });
  }
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist', 'coverage', '**/.tmp'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['src/**', 'example/**/*.{ts,tsx}'],
    extends: [ts.configs.recommendedTypeChecked, reactHooks.configs.flat.recommended],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // `onSubmit={note.save}` is how the library is meant to be used, and those promises never reject.
      '@typescript-eslint/no-misused-promises': ['error', { checksVoidReturn: { attributes: false } }],
      // Names are plain strings until an app registers its configuration, and differ only then.
      '@typescript-eslint/no-duplicate-type-constituents': 'off',
    },
  },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // Plain before clever. The minifier makes it short.
      '@typescript-eslint/consistent-type-assertions': [
        'error',
        { assertionStyle: 'as', objectLiteralTypeAssertions: 'never' },
      ],
      'no-restricted-syntax': [
        'error',
        {
          selector: ':not(ExpressionStatement, ForStatement) > AssignmentExpression',
          message: 'Assign in a statement of its own.',
        },
        { selector: 'UnaryExpression[operator="+"]', message: 'Use Number(), or an if for a boolean.' },
      ],
    },
  },
  layers,
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
);
