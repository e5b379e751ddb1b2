'use client';
// The requests, each under the one that caused it, and the requests that were not made.
import { type ReactElement, useState } from 'react';
import type { Outcome } from '../../core/entities/fields/outcomes';
import type { Host } from '../../core/host';
import type { Found, Read } from '../events';
import type { Line, RequestLine, SkipLine } from '../log';
import { Badge, Disclosure, Empty, type Tone, type ViewProps } from './parts';
import { CAUSES, OTHER_TAB, OUTCOMES, PARTS, SKIPS, nameOf, placeOf } from './words';

const TONES: Record<Outcome, Tone> = {
  saved: 'good',
  normalised: 'warn',
  unseen: 'plain',
  ignored: 'bad',
  unchecked: 'plain',
};

function Status({ line: { reply, problem } }: { line: RequestLine }): ReactElement {
  if (!reply) return <Badge tone="warn">waiting</Badge>;
  const isBad = problem !== undefined || reply.status === null || reply.status >= 400;
  return <Badge tone={isBad ? 'bad' : 'good'}>{reply.status ?? 'no reply'}</Badge>;
}

function Findings({ line: { reply, verdict, problem } }: { line: RequestLine }): ReactElement {
  const parts = Object.entries(reply?.read ?? {}) as [keyof Read, Found][];
  const paths = Object.entries(verdict?.paths ?? {});
  if (!problem && !parts.length && !paths.length) return <p>Nothing was read from a reply.</p>;
  return (
    <dl>
      {problem && (
        <div>
          <dt>Failure</dt>
          <dd>{problem}</dd>
        </div>
      )}
      {parts.map(([part, found]) => (
        <div key={part}>
          <dt>{PARTS[part]}</dt>
          <dd>
            <code>{placeOf(found)}</code> {found.guessed && <Badge tone="warn">guessed</Badge>}
          </dd>
        </div>
      ))}
      {paths.map(([path, outcome]) => (
        <div key={`sent ${path}`}>
          <dt>
            Sent <code>{path}</code>
          </dt>
          <dd>
            <Badge tone={TONES[outcome]}>{outcome}</Badge> {OUTCOMES[outcome]}
          </dd>
        </div>
      ))}
    </dl>
  );
}

function Request({ line, caused }: { line: RequestLine; caused: Map<number, RequestLine[]> }): ReactElement {
  const { id, method, url, cause, byOtherTab, reply, verdict } = line;
  const summary = (
    <>
      <Status line={line} />
      <span className="ri-main">
        <code>
          <b>{method}</b> {url}
        </code>
        <span className="ri-why">{byOtherTab ? OTHER_TAB : CAUSES[cause]}</span>
      </span>
      {Object.values(verdict?.paths ?? {}).includes('ignored') && <Badge tone="bad">ignored</Badge>}
      <span className="ri-side">{reply && `${reply.ms} ms`}</span>
    </>
  );
  return (
    <li>
      <Disclosure summary={summary}>{() => <Findings line={line} />}</Disclosure>
      {caused.has(id) && (
        <ul className="ri-caused" aria-label={`Caused by ${method} ${url}`}>
          {caused.get(id)?.map((each) => (
            <Request key={each.id} line={each} caused={caused} />
          ))}
        </ul>
      )}
    </li>
  );
}

const subjectOf = (host: Host, { target }: SkipLine): string =>
  target.idle ? target.entity[target.kind === 'list' ? 'plural' : 'name'] : nameOf(host, target.key);

const Skip = ({ line, host }: { line: SkipLine; host: Host }): ReactElement => (
  <li className="ri-row ri-skip">
    <Badge>{line.reason}</Badge>
    <span className="ri-main">
      <span>
        No request for <code>{subjectOf(host, line)}</code>
      </span>
      <span className="ri-why">{SKIPS[line.reason]}</span>
    </span>
    <span className="ri-side">{line.count > 1 && `and ${line.count - 1} more`}</span>
  </li>
);

/** The lines that no kept request has caused, the latest first, and the others by their cause's id. */
function arrange(lines: readonly Line[]): { roots: Line[]; caused: Map<number, RequestLine[]> } {
  const ids = new Set(lines.map(({ id }) => id));
  const roots: Line[] = [];
  const caused = new Map<number, RequestLine[]>();
  for (const line of lines) {
    const cause = line.type === 'request' ? line.causedBy : undefined;
    if (cause === undefined || !ids.has(cause)) roots.unshift(line);
    else caused.set(cause, [...(caused.get(cause) ?? []), line as RequestLine]);
  }
  return { roots, caused };
}

/** The view of the requests. */
export function Requests({ log, render }: ViewProps): ReactElement {
  const [search, setSearch] = useState('');
  const [showsSkips, setShowsSkips] = useState(true);
  const isWanted = (line: Line): boolean =>
    (showsSkips || line.type === 'request') &&
    (line.type === 'request'
      ? `${line.method} ${line.url} ${line.cause}`
      : `${subjectOf(log.host, line)} ${line.reason}`
    )
      .toLowerCase()
      .includes(search.toLowerCase());
  const { roots, caused } = arrange(log.lines.filter(isWanted));
  const clear = (): void => {
    log.clear();
    render();
  };
  return (
    <>
      <div className="ri-tools">
        <input
          type="search"
          aria-label="Filter the requests"
          placeholder="Filter"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        <label>
          <input
            type="checkbox"
            checked={showsSkips}
            onChange={({ target }) => setShowsSkips(target.checked)}
          />{' '}
          Skipped
        </label>
        <button type="button" onClick={clear}>
          Clear
        </button>
      </div>
      {roots.length ? (
        <ul>
          {roots.map((line) =>
            line.type === 'skip' ? (
              <Skip key={line.id} line={line} host={log.host} />
            ) : (
              <Request key={line.id} line={line} caused={caused} />
            ),
          )}
        </ul>
      ) : (
        <Empty>No requests. An entry fetches only if it has load: true.</Empty>
      )}
    </>
  );
}
