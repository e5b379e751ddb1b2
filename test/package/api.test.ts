// The public types, against their reports in api/. `npm run api` writes those anew.
import { deepEqual, equal } from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { after, it } from 'node:test';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const folder = mkdtempSync(join(tmpdir(), 'reflorp-api-'));
after(() => rmSync(folder, { recursive: true }));

function reportOf(name, declarations) {
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve(),
      mainEntryPointFilePath: resolve(declarations),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { strict: true, target: 'ES2022', module: 'NodeNext', types: [] },
          files: [declarations],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: folder,
        reportTempFolder: join(folder, 'temp'),
        // A type that is not exported is public all the same, if an exported one shows it.
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: 'error' } } },
    },
  });
  const errors = [];
  Extractor.invoke(config, {
    localBuild: true,
    messageCallback(message) {
      if (message.logLevel === 'error') errors.push(message.text);
      message.handled = true;
    },
  });
  deepEqual(errors, []);
  return readFileSync(join(folder, `${name}.api.md`), 'utf8');
}

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));

for (const [path, conditions] of Object.entries(exports).filter(([, each]) => each.import)) {
  const name = path === '.' ? 'reflorp' : path.slice('./'.length);
  it(`has the types of api/${name}.api.md`, () => {
    const report = reportOf(name, conditions.import.types);
    if (process.env.WRITE_API_REPORTS) writeFileSync(`api/${name}.api.md`, report);
    equal(report, readFileSync(`api/${name}.api.md`, 'utf8'));
  });
}
