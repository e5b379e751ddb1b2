'use client';
// The drafts: each changed path beside its saved value, with conflicts and errors. This is why a form is dirty.
import type { ReactElement } from 'react';
import { type Host, inputsOf } from '../../core/host';
import { own } from '../../core/json/json';
import { getIn, parsePath } from '../../core/json/path';
import { refusalAt } from '../../core/slice/refusals';
import { confirmedValue, conflictsOf, editsOf, queueOf } from '../../core/slice/selectors';
import { find, scan } from '../../core/slice/table';
import { withoutSecrets } from '../recording/urls';
import { Badge, Empty, TableHead, type ViewProps, entityOf, jsonOf } from './parts';
import { counted, nameOf } from './words';

/** How many drafts, and how many paths of each, are shown. */
const LIMIT = 100;

/** The texts that a draft's inputs could not take, by path. They make the form dirty, but are in no edit. */
const problemsAt = (host: Host, key: string): Map<string, string> =>
  new Map(
    [...(inputsOf(host).parts.get(key) ?? [])].flatMap(({ name = '', problem }) =>
      problem ? [[name, problem]] : [],
    ),
  );

function Draft({ host, at: key }: { host: Host; at: string }): ReactElement {
  const { slice } = host;
  const edits = new Map(editsOf(slice, key).map((edit) => [edit.path.join('.'), edit]));
  const conflicts = conflictsOf(slice, key);
  const refusal = refusalAt(slice, key);
  const problems = problemsAt(host, key);
  const errors = new Map(Object.entries({ ...find(slice.drafts, key)?.issues, ...refusal?.fieldErrors }));
  const paths = [...new Set([...edits.keys(), ...problems.keys(), ...errors.keys()])];
  const show = (name: string, value: unknown): ReactElement => (
    <code>{jsonOf(host, key, value, parsePath(name))}</code>
  );
  const title = nameOf(host, key);
  return (
    <li className="ri-draft">
      <h2>
        <code>{title}</code> {edits.size > 0 && <Badge tone="warn">{counted(edits.size, 'edit')}</Badge>}{' '}
        {queueOf(slice, key).some(({ queued }) => !queued) && <Badge tone="good">saving</Badge>}
      </h2>
      {refusal?.summary && (
        <p>
          <Badge tone="bad">failed</Badge> {withoutSecrets(host, entityOf(host, key), refusal.summary)}
        </p>
      )}
      {paths.length > 0 && (
        <table aria-label={`Draft of ${title}`}>
          <TableHead names={['Path', 'Saved', 'In the draft', 'Notes']} />
          <tbody>
            {paths.slice(0, LIMIT).map((name) => (
              <tr key={name}>
                <th scope="row">
                  <code>{name || 'the record'}</code>
                </th>
                <td>{show(name, getIn(confirmedValue(slice, key), parsePath(name)))}</td>
                <td>{edits.has(name) ? show(name, edits.get(name)?.value) : 'no edit'}</td>
                <td>
                  {own(conflicts, name) !== undefined && (
                    <p>
                      <Badge tone="bad">conflict</Badge> Someone else has changed it since it was{' '}
                      {show(name, edits.get(name)?.base)}.
                    </p>
                  )}
                  {problems.has(name) && (
                    <p>
                      <Badge tone="bad">unreadable</Badge> {problems.get(name)}
                    </p>
                  )}
                  {errors.has(name) && (
                    <p>
                      <Badge tone="bad">error</Badge> {errors.get(name)?.message}
                    </p>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {paths.length > LIMIT && <Empty>And {counted(paths.length - LIMIT, 'more path')}.</Empty>}
    </li>
  );
}

/** The view of the drafts. */
export function Drafts({ log: { host } }: ViewProps): ReactElement {
  const stored = scan(host.slice.drafts).filter(
    ({ edits, refusal, issues }) => edits.length > 0 || (refusal ?? issues),
  );
  const blocked = [...inputsOf(host).parts.keys()].filter((key) => problemsAt(host, key).size);
  const keys = [...new Set([...blocked, ...stored.map(({ key }) => key)])];
  if (!keys.length) return <Empty>No form is dirty.</Empty>;
  return (
    <>
      <ul>
        {keys.slice(0, LIMIT).map((key) => (
          <Draft key={key} host={host} at={key} />
        ))}
      </ul>
      {keys.length > LIMIT && <Empty>And {counted(keys.length - LIMIT, 'more draft')}.</Empty>}
    </>
  );
}
