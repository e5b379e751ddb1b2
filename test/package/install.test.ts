// Installs the package outside the checkout, as a user does, and runs a small app on it.
import { doesNotMatch, equal, match } from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { after, before, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { environment, pack, run } from './run';

const NEWEST = [
  'react@19',
  'react-dom@19',
  '@types/react@19',
  'react-redux@9',
  'redux@5',
  'ajv@8',
  'typescript@5.9',
];
// The lowest version of each peer that package.json allows.
const lowest = Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).peerDependencies).map(
  ([name, range]) => `${name}@${/[\d.]+/.exec(range)[0]}`,
);
const OLDEST = [...lowest, 'react-dom@18.0.0', '@types/react@18', '@types/react-dom@18', 'typescript@5.4'];

const folder = mkdtempSync(join(tmpdir(), 'reflorp-'));
let tarball;
before(() => (tarball = pack(folder)));
after(() => rmSync(folder, { recursive: true }));

/** Runs the package's command. `tsc` then compiles what that has written. */
function generateIn(app) {
  const generate = (name) => [
    'reflorp',
    'openapi',
    resolve(`test/fixtures/openapi/${name}`),
    '--out',
    'api.ts',
  ];
  match(run(app, 'npx', 'reflorp', '--help'), /^Usage: reflorp openapi/);
  match(run(app, 'npx', ...generate('fastapi.json')), /Wrote 2 entities/);
  const { status, stderr } = spawnSync('npx', generate('django.yaml'), {
    cwd: app,
    env: environment,
    encoding: 'utf8',
  });
  if (existsSync(join(app, 'node_modules/yaml'))) return equal(status, 0, stderr);
  equal(status, 1);
  match(stderr, /^reflorp: .*npm install --save-dev yaml\n$/);
}

function tryOut(source, peers) {
  const app = mkdtempSync(join(folder, 'app-'));
  cpSync('test/package/app', app, { recursive: true });
  writeFileSync(join(app, 'package.json'), '{ "private": true }');
  const output = run(app, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source, ...peers);
  doesNotMatch(output, /ERESOLVE|peer dep|EBADENGINE/i);
  run(app, 'npm', 'ls', '--all');
  generateIn(app);
  for (const type of ['module', 'commonjs']) {
    run(app, 'npm', 'pkg', 'set', `type=${type}`);
    run(app, 'npx', 'tsc');
    const page = run(
      app,
      'node',
      '-e',
      "import('./out/page.js').then(async ({ main }) => console.log(await main(require('react-dom/server').renderToStaticMarkup)))",
    );
    match(page, /^<h1>Plans<\/h1>.*<input [^>]*value="Typed"[^>]*>.*is required.*<p>1 notes<\/p>\n$/);
  }
}

it('passes publint', () => match(run('.', 'npx', 'publint', '--strict', tarball), /All good/));

it('passes Are the Types Wrong', () => match(run('.', 'npx', 'attw', tarball), /No problems found/));

it('runs from npm pack on React 19, react-redux 9 and Redux 5', () => tryOut(tarball, NEWEST));

it('runs from npm pack on the lowest version of each peer, and TypeScript 5.4', () =>
  tryOut(tarball, OLDEST));

it('runs from a git URL', () => {
  const repository = join(folder, 'repository');
  for (const file of run('.', 'git', 'ls-files', '--cached', '--others', '--exclude-standard')
    .trim()
    .split('\n'))
    cpSync(file, join(repository, file));
  run(repository, 'git', 'init');
  run(repository, 'git', 'add', '.');
  run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Test');
  equal(run(repository, 'git', 'ls-files', 'dist'), '');
  tryOut(`git+${pathToFileURL(repository)}`, NEWEST);
});
