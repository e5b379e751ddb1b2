import { readFileSync } from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';

const input = {
  index: 'src/index.ts',
  'dialects/index': 'src/dialects/index.ts',
  'forms/index': 'src/forms/index.ts',
  'relations/index': 'src/relations/index.ts',
  'uploads/index': 'src/uploads/index.ts',
  'json-schema/index': 'src/json-schema/index.ts',
};
const external = /^(react|react-redux|redux|reselect|ajv)($|\/)/;
const isVendored = (id) => id.includes('node_modules/react-refetch/');

// Rollup drops directives and comments, but React's server components and the licence need these two.
function banner({ facadeModuleId, moduleIds }) {
  if (moduleIds.some((id) => isVendored(id) && !id.startsWith('\0'))) {
    return `/*! PromiseState is from react-refetch.\n\n${readFileSync('node_modules/react-refetch/LICENSE.md', 'utf8')}*/`;
  }
  const isOurs = facadeModuleId && !facadeModuleId.startsWith('\0');
  return isOurs && readFileSync(facadeModuleId, 'utf8').startsWith("'use client'") ? "'use client';" : '';
}

// One file for each module, so that a bundler can leave out whole files. npm packs no folder named node_modules.
const code = (format, extension) => ({
  dir: 'dist',
  format,
  banner,
  preserveModules: true,
  preserveModulesRoot: 'src',
  entryFileNames: ({ name }) => `${name.replace(/.*node_modules/, 'vendor')}.${extension}`,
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
    input,
    external,
    plugins: [
      nodeResolve(),
      commonjs({ strictRequires: false }),
      typescript({ tsconfig: 'tsconfig.json', include: 'src/**', noEmitOnError: true }),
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
