// Says who reads a key.
import { type Host, type MountedEntry, entriesOf, inputsOf } from '../../core/host';

/** The first function with a capital letter in a stack, as Chromium, Firefox or Safari write it. */
const COMPONENT = /^\s*(?:at )?(?:Object\.)?([A-Z][\w$]*)(?:@| \()/m;

function optionsOf({ entry }: MountedEntry): string {
  const { load, staleTime, poll, autosave } = entry;
  const given = Object.entries({ staleTime, poll, autosave }).filter(
    ([, value]) => typeof value === 'number',
  );
  return [load ? 'load' : 'no load', ...given.map(([name, value]) => `${name} ${value}`)].join(', ');
}

/** The mounted entries whose own target has a key. */
export const ownEntries = (host: Host, key: string): MountedEntry[] =>
  entriesOf(host, key).filter(({ target }) => target.key === key);

/** The mounted entries of a key, such as `NotePage (load)`. A form's link to its entry is not listed again. */
export function readerNames(host: Host, key: string): string[] {
  const { stackOf } = inputsOf(host);
  const all = ownEntries(host, key);
  return (all.some(stackOf) ? all.filter(stackOf) : all).map(
    (entry) => `${COMPONENT.exec(stackOf(entry) ?? '')?.[1] ?? 'A component'} (${optionsOf(entry)})`,
  );
}
