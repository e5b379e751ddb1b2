'use client';
// The writes that wait in the outbox, and what each is waiting for.
import { type ReactElement, useSyncExternalStore } from 'react';
import { recordKey } from '../../core/entities/keys';
import type { Host } from '../../core/host';
import { type OutboxWrite, listingOf } from '../../outbox/interface';
import { withoutSecrets } from '../recording/urls';
import { Badge, Disclosure, Empty, type Tone, type ViewProps, entityOf, jsonOf } from './parts';
import { counted } from './words';

/** How many writes are shown. */
const LIMIT = 100;

const STATUSES: Record<OutboxWrite['status'], [Tone, string]> = {
  waiting: ['plain', 'It goes out once the server answers and the writes that it depends on are done.'],
  sending: ['good', 'A tab is sending it.'],
  unknown: ['warn', 'It got no reply, and was not found on the server. The user has to retry or cancel it.'],
  conflict: ['bad', 'Someone else has changed the record, so nothing was sent.'],
  refused: ['bad', 'It was not saved. It stays here until it is saved again or cancelled.'],
};

const KINDS = { create: 'create', update: 'update', del: 'delete' };

function Write({ host, write }: { host: Host; write: OutboxWrite }): ReactElement {
  const { entity, kind, status, address, value, failure } = write;
  const [tone, meaning] = STATUSES[status];
  const key = recordKey(entity, address.id ?? '');
  return (
    <li className="ri-draft">
      <h2>
        <code>{`${KINDS[kind]} ${entity} ${kind === 'create' ? '' : (address.id ?? '')}`.trim()}</code>{' '}
        <Badge tone={tone}>{status}</Badge>
      </h2>
      <p>{meaning}</p>
      {failure && <p>Its latest try: {withoutSecrets(host, entityOf(host, key), failure.message)}</p>}
      <Disclosure summary="Value">{() => <pre>{jsonOf(host, key, value, [], 2)}</pre>}</Disclosure>
    </li>
  );
}

/** The view of the outbox. */
export function OutboxView({ log: { host } }: ViewProps): ReactElement {
  const { subscribe, read } = listingOf(host);
  const writes = useSyncExternalStore(subscribe, read);
  if (!writes.length) return <Empty>No write is waiting.</Empty>;
  return (
    <>
      <ul>
        {writes.slice(0, LIMIT).map((write) => (
          <Write key={write.id} host={host} write={write} />
        ))}
      </ul>
      {writes.length > LIMIT && <Empty>And {counted(writes.length - LIMIT, 'more write')}.</Empty>}
    </>
  );
}
