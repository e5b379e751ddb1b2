import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// The core's layers, from the bottom up. Each may import the layers before it, and the packages that it names.
const CORE = {
  paths: [],
  conventions: [],
  page: [],
  edits: [],
  entities: [],
  store: [],
  http: [],
  engine: ['redux'],
  cache: [],
  ids: [],
  secrets: [],
  loads: [],
  drafts: [],
  writes: [],
  state: [],
};
const upTo = (top) => Object.keys(CORE).slice(0, Object.keys(CORE).indexOf(top) + 1);
// Layers that lie side by side know nothing of each other.
const BESIDE = { http: ['store'], loads: ['secrets'], drafts: ['loads'] };

// What each folder of src/ may import, besides itself.
const LAYERS = {
  ...Object.fromEntries(
    Object.entries(CORE).map(([folder, packages]) => [
      folder,
      [...upTo(folder).filter((other) => !BESIDE[folder]?.includes(other)), ...packages],
    ]),
  ),
  features: upTo('writes'),
  client: [...upTo('state'), 'redux', 'reselect'],
  react: [...upTo('state'), 'client', 'react', 'react-redux'],
  dialects: [...upTo('entities'), 'http'],
  'json-schema': ['paths', 'ajv'],
  relations: upTo('loads'),
  uploads: [...upTo('engine'), 'forms', 'react'],
  forms: [...upTo('entities'), 'http', 'engine', 'state', 'react'],
  messages: ['paths', 'entities', 'uploads'],
  devtools: [...upTo('state'), 'client', 'react', 'outbox'],
  persist: [...upTo('writes'), 'idb'],
  outbox: [...upTo('writes'), 'persist', 'client', 'react'],
  cli: [...upTo('entities'), 'node:.+', 'pluralize', 'yaml'],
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
  if (folder === 'features') {
    patterns.push({
      regex: '^\\.\\./(?!\\.\\./)',
      message: 'A feature knows nothing of the other features.',
    });
  }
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
  // The one list of the features is the only file that may import them.
  { files: ['src/client/features.ts'], rules: { 'no-restricted-imports': 'off' } },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
);
