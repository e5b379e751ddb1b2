// Bundles the app with a session: a module of this folder, or a recipe straight from the manual.
import { ok } from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

const FOLDER = resolve('test/browser/notes');

function recipeNamed(name) {
  const snippets = [...readFileSync('docs/recipes.md', 'utf8').matchAll(/^```ts\n(.*?)^```$/gms)];
  const text = snippets.map(([, code]) => code).find((code) => code.startsWith(`// ${name}\n`));
  ok(text, `docs/recipes.md has no snippet that starts with "// ${name}".`);
  return text;
}

const pluginFor = ({ file, recipe, withoutUserChange }) => ({
  name: 'session',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/no-login$/ }, () =>
      recipe ? { path: recipe, namespace: 'manual' } : { path: resolve(FOLDER, file) },
    );
    bundler.onLoad({ filter: /./, namespace: 'manual' }, ({ path }) => ({
      contents: recipeNamed(path),
      loader: 'ts',
      resolveDir: FOLDER,
    }));
    if (!withoutUserChange) return;
    bundler.onResolve({ filter: /^reflorp\/persist$/, namespace: 'manual' }, () => ({
      path: resolve(FOLDER, 'without-user-change.ts'),
    }));
  },
});

export async function bundleWith(session) {
  const { outputFiles } = await build({
    entryPoints: [resolve(FOLDER, 'app.tsx')],
    alias: { reflorp: './dist' },
    tsconfigRaw: { compilerOptions: { jsx: 'react-jsx' } },
    plugins: [pluginFor(session)],
    bundle: true,
    // The tests load the page often, and the build for production starts sooner.
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}
