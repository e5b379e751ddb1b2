// What the built files hold, and what they weigh.
import { deepEqual, doesNotMatch, equal, match, ok } from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { it } from 'node:test';
import { ENTRIES, bundle, gzippedSize } from './bundle.js';
import { run } from './run';

const read = (file) => readFileSync(`dist/${file}`, 'utf8');
const files = (pattern) => readdirSync('dist', { recursive: true }).filter((file) => pattern.test(file));

/** The files of which something is left in a bundle. */
const bundled = (source) =>
  Object.entries(Object.values(bundle(source).metafile.outputs)[0].inputs)
    .filter(([, { bytesInOutput }]) => bytesInOutput)
    .map(([file]) => file);

for (const [name, budget] of Object.entries({ core: 60_450, plain: 8_950 })) {
  it(`keeps the ${name} bundle within ${budget} bytes, minified and gzipped`, () => {
    const size = gzippedSize(ENTRIES[name]);
    ok(size <= budget, `It has ${size} bytes.`);
  });
}

for (const [name, budget] of Object.entries({
  hoc: 1600,
  forms: 5550,
  relations: 5700,
  uploads: 3550,
  persist: 13_700,
  outbox: 30_750,
})) {
  it(`adds at most ${budget} bytes for ${name}`, () => {
    const size = gzippedSize(ENTRIES[name]) - gzippedSize(ENTRIES.core);
    ok(size <= budget, `It adds ${size} bytes.`);
  });
}

it('bundles no ORM for forms on plain states', () => {
  const isOrm = (file) =>
    /\/(slice|engine|garbage|ordering|ids|secrets|loads|drafts|writes|features|client|observers(?!\/symbols)|host(?!\/forms))\/|registry|target|reselect/.test(
      file,
    );
  ok(bundled(ENTRIES.core).some(isOrm));
  deepEqual(bundled(ENTRIES.plainForms).filter(isOrm), []);
});

it('bundles neither forms, dialects, relations, uploads, persist, useRequest nor reselect for the hooks and the HOC', () => {
  deepEqual(
    bundled(ENTRIES.hoc).filter((file) =>
      /\/(host|forms|dialects|relations|uploads|persist|outbox|cli|idb|reselect)\/|use-request/.test(file),
    ),
    [],
  );
});

it('publishes types without any, and without react-refetch', () => {
  const types = files(/\.d\.c?ts$/).map((file) => read(file).replace(/\/\*.*?\*\//gs, ''));
  ok(types.length >= 8);
  for (const text of types) doesNotMatch(text, /\bany\b|react-refetch/);
});

it("can be imported by a server component, because all that needs React's client is behind 'use client'", () => {
  const boundary = files(/\.js$/).filter((file) => read(file).startsWith("'use client'"));
  // As a bundler for server components does, this puts a reference in the place of each such module's exports.
  const script = `
    import Module from 'node:module';
    const require = Module.createRequire(process.cwd() + '/');
    for (const file of ${JSON.stringify(boundary)}) {
      const path = require.resolve('./dist/' + file.replace(/js$/, 'cjs'));
      require.cache[path] = { loaded: true, exports: new Proxy({}, { get: () => 'reference' }) };
    }
    const { Container, reflorp, useEntity, createClient } = require('reflorp');
    const { EntityData, StringField, ReduxActions } = require('reflorp/forms');
    const client = createClient({ configuration: { entities: { board: {} } } });
    console.log(typeof require('react').useState, Container, reflorp, useEntity, EntityData, StringField, typeof client.load, typeof ReduxActions.stage);`;
  deepEqual(
    run('.', 'node', '--conditions=react-server', '--input-type=module', '-e', script).trim().split(' '),
    ['undefined', ...Array(5).fill('reference'), 'function', 'function'],
  );
  for (const file of boundary) match(read(file.replace(/js$/, 'cjs')), /^'use client'/);
});

it('has nothing of the panel in a production bundle', () => {
  const source = `${ENTRIES.core} export { Inspector } from 'reflorp/devtools';`;
  deepEqual(
    bundled(source).filter((file) => file.includes('/devtools/')),
    ['dist/devtools/inspector.js'],
  );
  ok(gzippedSize(source) - gzippedSize(ENTRIES.core) < 50);
});

for (const [format, load] of Object.entries({ module: 'await import', commonjs: 'require' })) {
  it(`leads a stack trace into the TypeScript, as ${format}`, () => {
    const script = `
      const { createClient } = ${load}('reflorp');
      try {
        createClient({ configuration: { entities: { board: {} } } }).entity('bord');
      } catch (error) {
        console.log(error.stack);
      }`;
    const stack = run('.', 'node', '--enable-source-maps', `--input-type=${format}`, '-e', script);
    const [, file, line] = /findEntity \(.*\/(src\/.*\.ts):(\d+):/.exec(stack) ?? [];
    equal(file, 'src/core/entities/registry.ts', stack);
    match(readFileSync(file, 'utf8').split('\n')[line - 1], /throw new Error/);
  });
}

it('has a map for each module, with the TypeScript in it', () => {
  const modules = files(/\.c?js$/);
  ok(modules.length > 500);
  for (const file of modules) {
    const { sources, sourcesContent } = JSON.parse(read(`${file}.map`));
    const onDisk = sources.map((source) => readFileSync(join('dist', dirname(file), source), 'utf8'));
    deepEqual(sourcesContent, onDisk, file);
  }
});
