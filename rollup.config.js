import { readFileSync } from 'node:fs';
import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';

const input = {
  index: 'src/index.ts',
  'dialects/index': 'src/dialects/index.ts',
  'forms/index': 'src/forms/index.ts',
  'relations/index': 'src/relations/index.ts',
  'uploads/index': 'src/uploads/index.ts',
  'json-schema/index': 'src/json-schema/index.ts',
  'messages/index': 'src/messages/index.ts',
  'devtools/index': 'src/devtools/index.ts',
  'persist/index': 'src/persist/index.ts',
  'outbox/index': 'src/outbox/index.ts',
};
const external = /^(react|react-redux|redux|reselect|ajv|idb|pluralize|yaml)($|\/)|^node:/;

// Rollup drops directives, but React's server components need this one.
function banner({ facadeModuleId }) {
  if (/cli.main\.ts$/.test(facadeModuleId)) return '#!/usr/bin/env node';
  const isOurs = facadeModuleId && !facadeModuleId.startsWith('\0');
  return isOurs && readFileSync(facadeModuleId, 'utf8').startsWith("'use client'") ? "'use client';" : '';
}

// One file for each module, so that a bundler can leave out whole files.
const code = (format, extension) => ({
  dir: 'dist',
  format,
  banner,
  // The maps carry the TypeScript itself, since the package has no src/.
  sourcemap: true,
  preserveModules: true,
  preserveModulesRoot: 'src',
  entryFileNames: `[name].${extension}`,
});

const types = (extension) => ({
  dir: 'dist',
  entryFileNames: `[name].${extension}`,
  chunkFileNames: `types/[name].${extension}`,
});

function onwarn(warning) {
  if (warning.code !== 'MODULE_LEVEL_DIRECTIVE') throw new Error(warning.message);
}

export default [
  {
    input: { ...input, 'cli/main': 'src/cli/main.ts' },
    external,
    plugins: [
      typescript({
        tsconfig: 'tsconfig.json',
        include: 'src/**',
        noEmitOnError: true,
        sourceMap: true,
        inlineSources: true,
      }),
    ],
    output: [code('es', 'js'), code('cjs', 'cjs')],
    onwarn,
  },
  {
    input,
    external,
    plugins: [dts({ tsconfig: 'tsconfig.json' })],
    output: [types('d.ts'), types('d.cts')],
    onwarn,
  },
];
