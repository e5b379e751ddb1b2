import { equal } from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

// npm hands its own settings to the scripts that it runs, and they would point a nested npm at this checkout.
export const environment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(config_local_prefix|package_|lifecycle_)|NODE_TEST)/.test(name),
  ),
);

/** Runs a command, and gives all that it printed. It fails the test unless the command succeeds. */
export function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env: environment, encoding: 'utf8' });
  equal(status, 0, `${command} ${args.join(' ')}\n${stdout}${stderr}`);
  return stdout + stderr;
}

/** Packs the package into a folder, and gives the tarball's path. */
export const pack = (folder) =>
  join(folder, /^reflorp-\S+\.tgz$/m.exec(run('.', 'npm', 'pack', '--pack-destination', folder))[0]);
