// Reads the command line, and writes or checks the output file.
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '../core/entities/failure';
import { generate } from './generate';
import { readDocument } from './source';

const HELP = `Usage: reflorp openapi FILE_OR_URL --out FILE [--prefix PATH] [--check]

Writes a TypeScript module with the entities and record types of an OpenAPI 3.0,
OpenAPI 3.1 or Swagger 2.0 document, which may be JSON or YAML.

  --out FILE     The module to write
  --prefix PATH  Take only the paths under PATH, and leave that part to baseUrl
  --check        Write nothing, and fail if the module is out of date
  --help         Show this text

Example: reflorp openapi http://127.0.0.1:8000/openapi.json --out src/api.ts`;

const OPTIONS = {
  out: { type: 'string' },
  prefix: { type: 'string' },
  check: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

/** A document's text must not steer the terminal, nor break a line. */
const printable = (line: string): string => line.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');

/** Replaces a file in one step, so that a failure leaves the former file whole. */
async function replaceFile(file: string, text: string): Promise<void> {
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(temporary, text);
    await rename(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw new Error(`Cannot write ${file}: ${messageOf(error)}`, { cause: error });
  }
}

async function run(args: string[]): Promise<string[]> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [command, source, extra] = positionals;
  const { out, prefix, check, help } = values;
  if (help) return HELP.split('\n');
  if (command !== 'openapi' || !source || !out || extra)
    throw new Error('Expected: reflorp openapi FILE_OR_URL --out FILE. See reflorp --help.');
  if (resolve(source) === resolve(out))
    throw new Error('--out names the document itself. Choose another file.');

  const { code, report, count } = generate(await readDocument(source), prefix);
  // Git may have changed the line ends.
  const former = await readFile(out, 'utf8').then(
    (text) => text.replaceAll('\r\n', '\n'),
    () => undefined,
  );
  if (check && former !== code)
    throw new Error(`${out} is out of date. Run the command again without --check.`);
  if (check) return [`${out} is up to date.`];
  if (former !== code) await replaceFile(out, code);
  return [...report, '', `Wrote ${count} ${count === 1 ? 'entity' : 'entities'} to ${out}.`];
}

/** Runs the command with its arguments, and resolves to its exit code. */
export async function runCommand(args: string[], output: Pick<Console, 'log' | 'error'>): Promise<number> {
  try {
    output.log((await run(args)).map(printable).join('\n'));
    return 0;
  } catch (error) {
    const isTooDeep = error instanceof RangeError && /call stack/.test(error.message);
    output.error(
      printable(`reflorp: ${isTooDeep ? 'The document is nested too deeply to be read.' : messageOf(error)}`),
    );
    return 1;
  }
}
