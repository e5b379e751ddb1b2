// Runs the command in this process, and loads what it has written.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { runCommand } from '../../src/cli/command';

export const FIXTURES = 'test/fixtures/openapi';

// Inside the checkout, so that the generated module finds the package.
mkdirSync('test/cli/.tmp', { recursive: true });
export const folder = resolve(mkdtempSync('test/cli/.tmp/run-'));
afterAll(() => rmSync(folder, { recursive: true }));

let count = 0;

/** Writes a file, and gives its path. An object becomes JSON. */
export function fileWith(content, name = `file-${++count}`) {
  writeFileSync(join(folder, name), content.constructor === Object ? JSON.stringify(content) : content);
  return join(folder, name);
}

export async function run(...args) {
  const [logs, errors] = [[], []];
  const code = await runCommand(args, { log: (text) => logs.push(text), error: (text) => errors.push(text) });
  return { code, log: logs.join('\n'), error: errors.join('\n') };
}

export async function generate(source, ...args) {
  const out = join(folder, `api-${++count}.ts`);
  const { code, log, error } = await run(
    'openapi',
    typeof source === 'string' ? source : fileWith(source),
    '--out',
    out,
    ...args,
  );
  expect([code, error]).toEqual([0, '']);
  return { out, log, text: readFileSync(out, 'utf8'), ...(await import(out)) };
}

/** What `tsc` says of some files under `strict`. */
export function compile(...files) {
  const { options } = ts.convertCompilerOptionsFromJson(
    JSON.parse(readFileSync('tsconfig.json', 'utf8')).compilerOptions,
    '.',
  );
  const program = ts.createProgram(files, { ...options, baseUrl: resolve('.'), noUnusedLocals: true });
  return files
    .flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
}

export const json = (schema) => ({ content: { 'application/json': { schema } } });
export const giving = (schema) => ({ responses: { 200: json(schema) } });
export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
export const record = (properties = {}) => ({ properties: { id: { type: 'integer' }, ...properties } });
export const documentWith = (paths, schemas = {}) => ({ openapi: '3.0.3', paths, components: { schemas } });
