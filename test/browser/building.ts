// Builds a test's `App` for both sides: as a script that hydrates the page, and as a function that renders its HTML.
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

const bundleIn = (resolveDir, contents, options?) =>
  buildSync({
    stdin: { contents: `import { App } from './app'; ${contents}`, loader: 'tsx', resolveDir },
    alias: { reflorp: './dist' },
    tsconfigRaw: { compilerOptions: { jsx: 'react-jsx' } },
    bundle: true,
    write: false,
    ...options,
  }).outputFiles[0].text;

export function buildApp(folder) {
  const script = bundleIn(
    folder,
    `import { hydrateRoot } from 'react-dom/client';
    window.hydrate = (props, root = document) => void hydrateRoot(root.querySelector('main'), <App {...props} />);`,
  );
  const onServer = bundleIn(
    folder,
    `import { renderToString } from 'react-dom/server'; export default (props) => renderToString(<App {...props} />);`,
    { platform: 'node', format: 'iife', globalName: 'page' },
  );
  const render = new Function('require', `${onServer}; return page.default;`)(createRequire(import.meta.url));
  return { script, render };
}
