/** @jest-config-loader esbuild-register */
import type { Config } from 'jest';

const config: Config = {
  roots: ['<rootDir>/src', '<rootDir>/test'],
  testPathIgnorePatterns: ['/test/(browser|next|package|types)/'],
  testEnvironment: 'jest-fixed-jsdom',
  // Without it, msw would give jsdom its build for browsers.
  testEnvironmentOptions: { customExportConditions: [''] },
  testTimeout: 30_000,
  moduleNameMapper: {
    '^reflorp$': '<rootDir>/src/index.ts',
    '^reflorp/(.*)$': '<rootDir>/src/$1/index.ts',
  },
  setupFilesAfterEnv: ['<rootDir>/test/support/setup.ts'],
  transform: {
    '\\.tsx?$': ['ts-jest', { tsconfig: { module: 'CommonJS', moduleResolution: 'Node10' } }],
    'node_modules.+\\.m?js$': '<rootDir>/test/support/esm-to-cjs.js',
  },
  transformIgnorePatterns: [
    '/node_modules/(?!.*(rettime|until-async|deferred-promise|@redux-devtools|lodash-es)/)',
  ],
  collectCoverageFrom: ['src/**/*.{ts,tsx}', '!src/**/*.d.ts'],
};

export default config;
