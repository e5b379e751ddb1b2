// What the manual's recipes import.
import { defineConfiguration } from 'reflorp';

export const configuration = defineConfiguration({
  baseUrl: '/api',
  retry: 0,
  refetchOnFocus: true,
  entities: { note: {} },
});
