// Bundles imports of the built package as an app's production build would.
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const core = "export { Container, reducer, useEntity, useEntityList, useClient } from 'reflorp';";

export const ENTRIES = {
  core,
  hoc: `${core} export { reflorp } from 'reflorp';`,
  forms: `${core} export { EntityData, withEntityData } from 'reflorp/forms';`,
  relations: `${core} export { one, many } from 'reflorp/relations';`,
  uploads: `${core} export { multipart, uploadFirst } from 'reflorp/uploads';`,
  persist: `${core} export { persist } from 'reflorp/persist';`,
  outbox: `${core} export { persist } from 'reflorp/persist'; export { outbox, useOutbox } from 'reflorp/outbox';`,
  plain: "export { EntityState, ReduxActions, ReduxReducers, Http } from 'reflorp/forms';",
  plainForms: "export * from 'reflorp/forms';",
};

export const bundle = (contents, resolveDir = import.meta.dirname) =>
  buildSync({
    stdin: { contents, resolveDir },
    alias: { reflorp: join(import.meta.dirname, '../../dist') },
    external: ['react', 'react-dom', 'react-redux', 'redux'],
    tsconfigRaw: '{}',
    bundle: true,
    minify: true,
    legalComments: 'none',
    format: 'esm',
    metafile: true,
    write: false,
  });

export const gzippedSize = (...args) =>
  gzipSync(bundle(...args).outputFiles[0].contents, { level: 9 }).length;
