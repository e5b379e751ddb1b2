// The shape of src/, and the lint rule that keeps it.
import { deepEqual, match, ok } from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { it } from 'node:test';
import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { boundaries } from '../../eslint.boundaries.js';

const eslint = new ESLint({
  overrideConfigFile: true,
  overrideConfig: [{ files: ['**/*.ts'], languageOptions: { parser: ts.parser } }, boundaries],
});

async function lint(file, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/${file}` });
  return messages.map(({ message }) => message).join();
}

for (const [file, code, message] of [
  ['outbox/a.ts', "import { dispatch } from '../core/engine/engine'", /Use an operation of core\/host/],
  ['outbox/a.ts', "import type { Engine } from '../core/engine/engine'", /Use an operation/],
  ['outbox/a/b.ts', "import { changeDraft } from '../../core/slice/reducers/drafts'", /Use an operation/],
  ['persist/a.ts', "import { engineBehind } from '../core/host/host'", /Use an operation/],
  ['relations/a.ts', "export { load } from '../core/loads/loads'", /Use an operation/],
  ['uploads/a.ts', "await import('../core/http/retry')", /Use an operation/],
  ['outbox/a.ts', "import { watcherOf } from '../persist/user-watcher'", /only through an interface/],
  ['persist/a.ts', "import { listingOf } from '../outbox/interface'", /only through an interface/],
  ['core/loads/a.ts', "import { persist } from '../../persist'", /The core knows nothing/],
  ['core/loads/a.ts', "import { useRef } from 'react'", /knows nothing of react/],
  ['core/writes/a.ts', "import { queueSave } from '../drafts/save'", /writes\/ knows nothing of drafts/],
  ['core/features/polls/a.ts', "import { refocus } from '../refocus'", /may import a feature/],
  ['react/a.ts', "import { hostOf } from '../core/host'", /reflorp itself knows nothing/],
  ['stray/a.ts', "import { equal } from '../core/json/json'", /no entry point/],
])
  it(`refuses in ${file}: ${code}`, async () => match(await lint(file, code), message));

it('lets a plugin use the host, pure helpers and a declared interface', async () => {
  const code = `
    import { putOlder } from '../core/host';
    import { find } from '../core/slice/table';
    import { followUser } from '../persist/interface';`;
  deepEqual(await lint('outbox/a.ts', code), '');
});

it('has only the core, React, the command and the entry points in src/', () => {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entryPoints = Object.keys(exports).flatMap((path) => /^\.\/([\w-]+)$/.exec(path)?.[1] ?? []);
  deepEqual(readdirSync('src').sort(), ['cli', 'core', 'index.ts', 'react', ...entryPoints].sort());
});

it('has no folder with more than 16 files', () => {
  const files = readdirSync('src', { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const counts = new Map();
  for (const { parentPath } of files) counts.set(parentPath, (counts.get(parentPath) ?? 0) + 1);
  deepEqual(
    [...counts].filter(([, count]) => count > 16),
    [],
  );
});

const architecture = readFileSync('docs/architecture.md', 'utf8');

it('has each file and folder that the architecture names', () => {
  const paths = [...architecture.matchAll(/`([a-z-]+\/(?:[a-z/-]+(?:\/|\.tsx?))?)`/g)].map(
    ([, path]) => path,
  );
  ok(paths.length > 80);
  const exists = (path) => ['', 'src/', 'src/core/', 'src/cli/'].some((root) => existsSync(root + path));
  deepEqual(
    paths.filter((path) => !exists(path)),
    [],
  );
});

it("lists each of the host's operations in the architecture", () => {
  const door = readFileSync('src/core/host/index.ts', 'utf8');
  const names = [...door.matchAll(/^export \{(.*?)\}/gms)].flatMap(([, list]) => list.match(/\w+/g));
  ok(names.includes('putOlder'));
  deepEqual(
    names.filter((name) => !new RegExp(`\`${name}\\b`).test(architecture)),
    [],
  );
});
