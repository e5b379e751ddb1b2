// Reads a document from a file or a URL, as JSON or as YAML.
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { messageOf } from '../core/entities/failure';
import { type Fields, isObject, own } from '../core/json/json';

const MAX_BYTES = 50_000_000;

/** How many ms a download may take. */
const TIMEOUT = 60_000;

async function download(url: string, signal: AbortSignal): Promise<Readable> {
  const accept = 'application/json, application/yaml;q=0.9, */*;q=0.8';
  const response = await fetch(url, { headers: { accept }, signal });
  if (!response.ok) throw new Error(`the server answered with ${response.status}`);
  return response.body ? Readable.fromWeb(response.body as ReadableStream) : Readable.from([]);
}

async function readBytes(source: string, isUrl: boolean): Promise<Buffer> {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(new Error('it took more than a minute')), TIMEOUT);
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    const stream = isUrl ? await download(source, controller.signal) : createReadStream(source);
    for await (const chunk of stream as AsyncIterable<Uint8Array>) {
      size += chunk.length;
      if (size > MAX_BYTES) throw new Error('it is larger than 50 MB');
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } finally {
    clearTimeout(timer);
    // An open download would keep the process alive.
    controller.abort();
  }
}

/** Decodes a text without its byte-order mark. PowerShell's `>` writes UTF-16. */
function decode(bytes: Buffer): string {
  const mark = bytes.subarray(0, 2).toString('hex');
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes).replaceAll('\r\n', '\n');
}

async function parseYaml(text: string, name: string): Promise<unknown> {
  const yaml = await import('yaml').catch(() => {
    throw new Error(
      `${name} is not JSON, and reading YAML needs the package yaml. Run: npm install --save-dev yaml`,
    );
  });
  try {
    // The check for repeated keys takes quadratic time.
    const value: unknown = yaml.parse(text, {
      merge: true,
      uniqueKeys: false,
      maxAliasCount: 10_000,
      logLevel: 'error',
    });
    // From here on, both formats are the same tree. This also refuses an anchor that contains itself.
    return JSON.parse(JSON.stringify(value ?? null));
  } catch (error) {
    throw new Error(`${name} is neither JSON nor YAML: ${messageOf(error).replace(/:?\n.*/s, '')}`, {
      cause: error,
    });
  }
}

async function parse(text: string, name: string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (/^\s*</.test(text))
      throw new Error(`${name} is a web page. Name the document itself, such as /openapi.json.`, {
        cause: error,
      });
    if (/^\s*\{\s*"/.test(text))
      throw new Error(`${name} is broken JSON: ${messageOf(error)}`, { cause: error });
    return parseYaml(text, name);
  }
}

/** Reads an OpenAPI document. It throws one clear line if that fails. */
export async function readDocument(source: string): Promise<Fields> {
  const isUrl = /^https?:\/\//i.test(source);
  // A URL may have a token or a password, and this line may end in a public log.
  const name = isUrl ? source.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//') : source;
  const bytes = await readBytes(source, isUrl).catch((error: Error) => {
    throw new Error(`Cannot read ${name}: ${messageOf(error.cause ?? error).replaceAll(source, name)}`);
  });
  const document = await parse(decode(bytes), name);
  const version = own(document, 'openapi') ?? own(document, 'swagger');
  if (!isObject(document) || !/string|number/.test(typeof version))
    throw new Error(`${name} is no OpenAPI document: it has neither "openapi" nor "swagger" at its top.`);
  if (!/^(2|3)(\.|$)/.test(String(version)))
    throw new Error(
      `${name} has version ${String(version)}. Convert it to OpenAPI 3.1, OpenAPI 3.0 or Swagger 2.0.`,
    );
  return document;
}
