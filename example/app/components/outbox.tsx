// The writes that wait for the network or for the user, and the ways to settle each.
import { type Address, useEntity } from 'reflorp';
import { english, reasonOf } from 'reflorp/messages';
import { type OutboxWrite, useOutbox } from 'reflorp/outbox';
import { Link } from 'wouter';
import { Composer } from './composer';

const ACTIONS = { create: 'Add', update: 'Change', del: 'Delete' };

const STATUSES = {
  waiting: 'Waiting',
  sending: 'Sending',
  unknown: 'Not confirmed',
  conflict: 'Conflict',
  refused: 'Refused',
};

/** What `retry` does, in the user's words. */
const RETRIES = {
  waiting: 'Try now',
  unknown: 'Send again',
  conflict: 'Do it anyway',
  refused: 'Try again',
};

function explain({ status, failure, entity }: OutboxWrite): string | null {
  if (status === 'unknown')
    return `No reply came. If this ${entity} is in its list twice, discard this copy.`;
  if (status === 'conflict') return `Someone else has changed this ${entity} meanwhile.`;
  return status === 'refused' && failure ? reasonOf(failure, english) : null;
}

function RefusedBoard({ address }: { address: Address }) {
  return <Composer of={useEntity('board', address)} field="title" placeholder="Title" />;
}

function RefusedNote({ address }: { address: Address }) {
  return <Composer of={useEntity('note', address)} field="summary" placeholder="Summary" />;
}

function Write({ write }: { write: OutboxWrite }) {
  const { entity, kind, status, address, value, retry, cancel } = write;
  const name = `${ACTIONS[kind]} ${entity} “${String(value.title ?? value.summary)}”`;
  const page =
    entity === 'board' ? `/boards/${address.id}` : `/boards/${address.parents?.board}/notes/${address.id}`;
  const Form = entity === 'board' ? RefusedBoard : RefusedNote;
  return (
    <li aria-label={name} data-status={status}>
      <span className="what">{name}</span>
      <span className="tag">{STATUSES[status]}</span>
      {status !== 'sending' && (
        <span className="choices">
          {status !== 'waiting' && kind !== 'create' && <Link href={page}>Open</Link>}
          <button onClick={retry}>{RETRIES[status]}</button>
          <button className="danger" onClick={cancel}>
            Discard
          </button>
        </span>
      )}
      {address.create ? <Form address={address} /> : explain(write) && <p>{explain(write)}</p>}
    </li>
  );
}

export function OutboxPanel() {
  const writes = useOutbox();
  if (!writes.length) return null;
  return (
    <section className="panel outbox" aria-label="Outbox">
      <h2>Not on the server yet</h2>
      <ul>
        {writes.map((write) => (
          <Write key={write.id} write={write} />
        ))}
      </ul>
    </section>
  );
}

/** Marks a record that has a write in the outbox. */
export function Queued({ of: state }: { of: { queued: boolean } }) {
  return state.queued && <span className="tag queued">Queued</span>;
}
