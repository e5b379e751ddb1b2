'use client';
// The small pieces that the panel's views share.
import { type ReactElement, type ReactNode, useState } from 'react';
import { maskFields } from '../../core/entities/fields/restricted';
import { parseKey } from '../../core/entities/keys';
import type { Entity } from '../../core/entities/registry';
import type { Host } from '../../core/host';
import { FILE, fileDetailsIn, replaceMarks } from '../../core/json/marks';
import type { Path } from '../../core/json/path';
import type { Log } from '../log';

/** What each view gets. `render` shows a change at once, without waiting for the next look. */
export interface ViewProps {
  log: Log;
  render: () => void;
}

/** The colour of a badge. */
export type Tone = 'good' | 'warn' | 'bad' | 'plain';

/** A short label. */
export const Badge = ({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }): ReactElement => (
  <span className={`ri-badge ri-${tone}`}>{children}</span>
);

/** What a view says while it has nothing to show. */
export const Empty = ({ children }: { children: ReactNode }): ReactElement => (
  <p className="ri-empty">{children}</p>
);

/** A line that opens. Its content is made only while it is open. */
export function Disclosure({
  summary,
  children,
}: {
  summary: ReactNode;
  children: () => ReactNode;
}): ReactElement {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{summary}</summary>
      {isOpen && <div className="ri-details">{children()}</div>}
    </details>
  );
}

/** The entity of a key, unless a stored slice has brought the key and the entity is no longer declared. */
export const entityOf = (host: Host, key: string): Entity | undefined =>
  host.entities.get(parseKey(key).entity);

/** How many characters of a value are shown. */
const MAX_TEXT = 20_000;

/** Data of the record at `key` as JSON, with its secrets masked. `path` says where in the record the data lies. */
export function jsonOf(host: Host, key: string, data: unknown, path: Path = [], indent?: number): string {
  const masked = maskFields(entityOf(host, key) ?? { options: {} }, data, path);
  const named = replaceMarks(FILE, [masked], (mark) => ({
    file: JSON.parse(fileDetailsIn(mark)) as unknown,
  }))[0];
  const text = named === undefined ? 'nothing' : JSON.stringify(named, undefined, indent);
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text;
}

/** The row of a table that names its columns. */
export function TableHead({ names }: { names: string[] }): ReactElement {
  return (
    <thead>
      <tr>
        {names.map((name) => (
          <th key={name} scope="col">
            {name}
          </th>
        ))}
      </tr>
    </thead>
  );
}
