// Compiles the manual's TypeScript against the built package, and follows its links.
import { deepEqual, ok } from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { after, it } from 'node:test';
import { run } from './run';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
// Inside the checkout, where `reflorp` and the other packages resolve.
const FOLDER = 'test/package/.tmp';
const read = (page) => readFileSync(page, 'utf8');
after(() => rmSync(FOLDER, { recursive: true, force: true }));

/** A page's snippets by file name. One that starts with a comment such as `// entities.ts` can be imported by that. */
const snippetsOf = (page) =>
  [...read(page).matchAll(/^```(tsx?)\n(.*?)^```$/gms)].map(([, extension, code], index) => [
    /^\/\/ ([\w/.-]+\.tsx?)$/m.exec(code.split('\n')[0])?.[1] ?? `snippet-${index}.${extension}`,
    code,
  ]);

const compilerOptions = {
  target: 'ES2022',
  module: 'ESNext',
  moduleResolution: 'Bundler',
  moduleDetection: 'force',
  jsx: 'react-jsx',
  strict: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
  noEmit: true,
  types: ['jest'],
};

// Next.js compiles its own page's, as part of the app that they are from.
for (const page of PAGES.filter((each) => snippetsOf(each).length && each !== 'docs/next.md')) {
  it(`compiles the snippets of ${page}`, () => {
    const folder = join(FOLDER, page);
    // The guides go on with the entities of the first one, unless they register their own.
    const shared =
      page === 'README.md' || read(page).includes('interface Register')
        ? []
        : snippetsOf('docs/getting-started.md').filter(([name]) => name === 'entities.ts');
    for (const [name, code] of [
      ...shared,
      ...snippetsOf(page),
      ['tsconfig.json', JSON.stringify({ compilerOptions })],
    ]) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), code);
    }
    run('.', 'npx', 'tsc', '--project', folder);
  });
}

it('has no broken link', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
      page,
      file: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  ok(links.length);
  deepEqual(
    links.filter(({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor))),
    [],
  );
});

it('has every export in the reference', () => {
  const reference = [
    'reference',
    'forms-reference',
    'backends',
    'dialects',
    'relations',
    'uploads',
    'messages',
    'devtools',
    'persistence',
    'offline',
  ]
    .map((name) => read(`docs/${name}.md`))
    .join('');
  const names = [
    '',
    'dialects/',
    'forms/',
    'json-schema/',
    'relations/',
    'uploads/',
    'outbox/',
    'persist/',
    'devtools/',
    'messages/',
  ].flatMap((folder) =>
    [...read(`dist/${folder}index.d.ts`).matchAll(/^export (?:type )?\{(.*?)\}/gm)].flatMap(([, list]) =>
      list.split(',').map((item) => item.trim().split(' ').at(-1)),
    ),
  );
  ok(names.includes('useEntity') && names.includes('Failure'));
  deepEqual(
    names.filter((name) => !new RegExp(`\`<?${name}\\b`).test(reference)),
    [],
  );
});
