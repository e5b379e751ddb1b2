// Says who reads a key.
import type { Engine } from '../../core/engine/engine';
import { readersOf } from '../../core/engine/readers';
import { callers } from '../../core/engine/tracer';
import type { Reader } from '../../core/engine/types/reader';

/** The first function with a capital letter in a stack, as Chromium, Firefox or Safari write it. */
const COMPONENT = /^\s*(?:at )?(?:Object\.)?([A-Z][\w$]*)(?:@| \()/m;

const componentOf = ({ owner }: Reader): string | undefined =>
  COMPONENT.exec(callers.get(owner)?.stack ?? '')?.[1];

function optionsOf({ entry }: Reader): string {
  const { load, staleTime, poll, autosave } = entry;
  const given = Object.entries({ staleTime, poll, autosave }).filter(
    ([, value]) => typeof value === 'number',
  );
  return [load ? 'load' : 'no load', ...given.map(([name, value]) => `${name} ${value}`)].join(', ');
}

/** The mounted entries of a key, such as `NotePage (load)`. A form's link to its entry is not listed again. */
export const readerNames = (engine: Engine, key: string): string[] =>
  readersOf(engine, key)
    .filter((reader, _, all) => callers.has(reader.owner) || !all.some((other) => callers.has(other.owner)))
    .map((reader) => `${componentOf(reader) ?? 'A component'} (${optionsOf(reader)})`);
