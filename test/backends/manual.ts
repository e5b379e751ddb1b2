// Runs the configurations that the manual shows.
import { readFileSync } from 'node:fs';
import * as reflorp from 'reflorp';
import * as dialects from 'reflorp/dialects';
import * as relations from 'reflorp/relations';
import * as uploads from 'reflorp/uploads';
import ts from 'typescript';

const sections = readFileSync('docs/backends.md', 'utf8').split(/^## /m);
const snippetIn = (section) => /^```ts\n(.*?)^```$/ms.exec(section)?.[1];

/** The headings that have a configuration. */
export const HEADINGS = sections.filter(snippetIn).map((section) => section.split('\n')[0]);

/** A client with the configuration under a heading, which reaches its server through `fetch`. */
export function clientFor(heading, fetch) {
  const snippet = snippetIn(sections.find((section) => section.startsWith(`${heading}\n`)));
  const { outputText } = ts.transpileModule(snippet, { compilerOptions: { module: ts.ModuleKind.CommonJS } });
  const exports = {};
  new Function('exports', 'require', outputText)(exports, () => ({
    ...reflorp,
    ...dialects,
    ...relations,
    ...uploads,
  }));
  const { configuration } = exports;
  const request = { ...configuration.request, fetch };
  return reflorp.createClient({ configuration: { ...configuration, request } });
}
