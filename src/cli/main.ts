// The `reflorp` command, as npm starts it.
import { runCommand } from './command';

// Whoever pipes the report into `head` closes the pipe early.
process.stdout.on('error', () => undefined);

void runCommand(process.argv.slice(2), console).then((code) => {
  process.exitCode = code;
});
