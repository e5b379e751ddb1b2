/** @jest-config-loader esbuild-register */
// The same suite, with this folder's React in the place of the project's.
import type { Config } from 'jest';
import base from '../../jest.config';

const config: Config = {
  ...base,
  rootDir: '../..',
  moduleNameMapper: {
    ...base.moduleNameMapper,
    '^(react|react-dom)(/.*)?$': '<rootDir>/test/react-18/node_modules/$1$2',
  },
};

export default config;
