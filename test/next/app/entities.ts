import { defineConfiguration, typeOf } from 'reflorp';

export const configuration = defineConfiguration({
  baseUrl: process.env.NEXT_PUBLIC_API_URL,
  entities: { board: { type: typeOf<{ id: number; title: string; motto: string }>() } },
});

declare module 'reflorp' {
  interface Register {
    configuration: typeof configuration;
  }
}
