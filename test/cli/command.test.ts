/** @jest-environment node */
import { existsSync, readFileSync, readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HttpResponse } from 'msw';
import { parse, stringify } from 'yaml';
import { api } from '../support/api';
import { FIXTURES, documentWith, fileWith, folder, generate, giving, record, ref, run } from './support';

const SWAGGER = `${FIXTURES}/swagger.json`;
const URL = 'http://localhost/openapi.json';

it('has --help', async () => {
  expect(await run('--help')).toEqual({
    code: 0,
    error: '',
    log: expect.stringMatching(/--out.*--prefix.*--check/s),
  });
  expect((await run('openapi', '-h')).code).toBe(0);
});

it('writes the same for JSON and YAML, with a byte-order mark, with CRLF, and from a URL', async () => {
  const yaml = readFileSync(`${FIXTURES}/untidy.yaml`, 'utf8');
  const value = parse(yaml, { merge: true });
  const text = JSON.stringify(value, null, 2);
  api.serve(() => value);
  const variants = [
    text,
    stringify(value),
    `\ufeff${text}`,
    `\ufeff${yaml}`,
    text.replaceAll('\n', '\r\n'),
    yaml.replaceAll('\n', '\r\n'),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
  ];
  const { text: expected } = await generate(`${FIXTURES}/untidy.yaml`);
  for (const source of [...variants.map((each) => fileWith(each)), URL])
    expect((await generate(source)).text).toBe(expected);
});

it('writes the same in whatever order the paths are', async () => {
  const document = JSON.parse(readFileSync(`${FIXTURES}/directus.json`, 'utf8'));
  const reversed = { ...document, paths: Object.fromEntries(Object.entries(document.paths).reverse()) };
  expect((await generate(reversed)).text).toBe((await generate(document)).text);
});

it('checks a file, and leaves it alone', async () => {
  const out = join(folder, 'new/folder/api.ts');
  const check = async () => (await run('openapi', SWAGGER, '--out', out, '--check')).code;
  expect([await check(), existsSync(out)]).toEqual([1, false]);
  await run('openapi', SWAGGER, '--out', out);
  writeFileSync(out, readFileSync(out, 'utf8').replaceAll('\n', '\r\n'));
  expect(await check()).toBe(0);
  writeFileSync(out, 'Old');
  expect([await check(), readFileSync(out, 'utf8')]).toEqual([1, 'Old']);
});

const withSchemas = (schemas) => () =>
  fileWith(documentWith({ '/notes/{id}': { get: giving(ref('A')) } }, schemas));
const served = (reply) => () => (api.serve(() => reply()), `${URL}?token=secret`);

function huge() {
  const file = fileWith('');
  truncateSync(file, 50_000_001);
  return file;
}

it.each([
  ['a missing file', () => 'nowhere.json', /Cannot read nowhere.json: ENOENT/],
  ['a folder', () => folder, /Cannot read .*EISDIR/],
  ['an empty file', () => fileWith(''), /is no OpenAPI document/],
  ['other JSON', () => 'package.json', /package.json is no OpenAPI document/],
  ['a text', () => fileWith('Dear reader'), /is no OpenAPI document/],
  ['cut JSON', () => fileWith('{ "openapi": "3.0.0",'), /is broken JSON/],
  ['broken YAML', () => fileWith('openapi: 3.0.0\npaths: [\n  a: }'), /neither JSON nor YAML: .*line \d/],
  [
    'YAML that contains itself',
    () => fileWith('openapi: 3.0.0\npaths: &a\n  /a: *a'),
    /neither JSON nor YAML/,
  ],
  ['Swagger 1.2', () => fileWith({ swagger: '1.2' }), /has version 1.2/],
  [
    'no records',
    () => fileWith(documentWith({ '/login': { post: {} } })),
    /None of the document's 1 operations/,
  ],
  [
    'a broken $ref',
    withSchemas({ A: record({ default: ref('B') }) }),
    /"#\/components\/schemas\/B" at components.schemas.A.properties.default leads nowhere/,
  ],
  ['a $ref to itself', withSchemas({ A: ref('B'), B: ref('A') }), /leads only back to itself/],
  [
    'endless nesting',
    () => fileWith(`{"openapi":"3.0.0","paths":${'['.repeat(50_000)}${']'.repeat(50_000)}}`),
    /nested too deeply/,
  ],
  ['a file of over 50 MB', huge, /larger than 50 MB/],
  [
    'a download of over 50 MB',
    served(() => new HttpResponse(new Uint8Array(50_000_001))),
    /larger than 50 MB/,
  ],
  [
    'a 404',
    served(() => new HttpResponse(null, { status: 404 })),
    /Cannot read http:\/\/localhost\/openapi.json: the server answered with 404/,
  ],
  ['a failed download', served(() => HttpResponse.error()), /Cannot read http:\/\/localhost\/openapi.json: /],
  ['a web page', served(() => HttpResponse.html('<html>Docs</html>')), /is a web page/],
])('gives one line for %s, and leaves the output as it was', async (_, source, message) => {
  const out = fileWith('Old');
  const { code, log, error } = await run('openapi', source(), '--out', out);
  expect([code, log, readFileSync(out, 'utf8')]).toEqual([1, '', 'Old']);
  expect(error).toMatch(message);
  expect(error).not.toMatch(/\n|secret/);
});

it.each([
  [[], /Expected: reflorp openapi/],
  [['openapi', SWAGGER], /--out FILE/],
  [['openapi', SWAGGER, '--output', 'a.ts'], /--output/],
  [['openapi', SWAGGER, '--out', SWAGGER], /the document itself/],
  [
    ['openapi', SWAGGER, '--out', join(folder, 'a.ts'), '--prefix', '/book'],
    /No path is under \/book.*such as \/books/,
  ],
  [['openapi', SWAGGER, '--out', folder], /Cannot write/],
])('refuses the arguments %j', async (args, message) => {
  expect(await run(...args)).toEqual({ code: 1, log: '', error: expect.stringMatching(message) });
  expect(readdirSync('test/cli/.tmp').filter((name) => name.endsWith('.tmp'))).toEqual([]);
});
