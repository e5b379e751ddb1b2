// Around every test: the mock server runs, and a warning that the test did not ask for fails it.
import '@testing-library/jest-dom';
import { api, server } from './api';
import { logged } from './console';

beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
afterAll(() => server.close());

beforeEach(() => {
  api.reset();
  for (const level of ['error', 'warn'] as const) {
    jest.spyOn(console, level).mockImplementation((...args) => void logged.push(args.map(String).join(' ')));
  }
});

afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
  expect(logged.splice(0)).toEqual([]);
});
