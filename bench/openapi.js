// Times the whole `reflorp openapi` command on generated documents, as JSON and as YAML.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';

const ref = (index) => ({ $ref: `#/components/schemas/Thing${index}` });
const content = (schema) => ({ content: { 'application/json': { schema } } });
const giving = (schema) => ({ responses: { 200: content(schema) } });

/** Each entity has five operations, ten fields and a relation. Every second one is nested. */
function documentWith(operations) {
  const count = operations / 5;
  const [paths, schemas] = [{}, {}];
  for (let index = 0; index < count; index++) {
    const path = index % 2 ? `/things${index - 1}/{parentId}/parts` : `/things${index}`;
    const write = () => ({ requestBody: content(ref(index)), ...giving(ref(index)) });
    paths[path] = { get: giving({ type: 'array', items: ref(index) }), post: write() };
    paths[`${path}/{id}`] = { get: giving(ref(index)), patch: write(), delete: {} };
    const fields = Array.from({ length: 10 }, (_, field) => [`field${field}`, { type: 'string' }]);
    const properties = {
      id: { type: 'integer' },
      next: ref((index + 2) % count),
      ...Object.fromEntries(fields),
    };
    schemas[`Thing${index}`] = { type: 'object', properties };
  }
  return { openapi: '3.1.0', paths, components: { schemas } };
}

const folder = mkdtempSync(join(tmpdir(), 'reflorp-'));
const [command, source] = [join(import.meta.dirname, '../dist/cli/main.js'), join(folder, 'document')];
for (const [format, spell] of Object.entries({ JSON: JSON.stringify, YAML: stringify })) {
  for (const operations of [1000, 10_000]) {
    writeFileSync(source, spell(documentWith(operations)));
    const start = performance.now();
    execFileSync(process.execPath, [command, 'openapi', source, '--out', join(folder, 'api.ts')], {
      stdio: 'ignore',
    });
    console.log(`${format}, ${operations} operations: ${Math.round(performance.now() - start)} ms`);
  }
}
rmSync(folder, { recursive: true });
