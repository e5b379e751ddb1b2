// What a plugin may do with a write whose turn has come.
import { dispatch, nextStamp } from '../engine/engine';
import { relationsOf } from '../engine/relations';
import type { Host } from '../engine/types/host';
import type { OutgoingRecord, Turn, WriteTurn } from '../engine/types/write';
import type { Target } from '../entities/target';
import { creationOf, realIdsOf } from '../ids/temporary';
import type { Fields } from '../json/json';
import { writeOf } from '../slice/selectors';
import { withRealIds } from '../slice/temporary-ids';
import { engineBehind } from './host';

/** The whole of a turn, of which a plugin sees only a part. */
export const turnBehind = (turn: WriteTurn): Turn => turn as Turn;

/** What a plugin adds to a write. */
export interface Amendment {
  /** Runs just before each request leaves. It may add a header, or throw to keep the request from leaving. */
  beforeSend?: (headers: Record<string, string>) => void;
  /** Takes the place of what {@link outgoingFields} would give. */
  fields?: Fields;
  /** Hears which record a create has made, just before that is stored. */
  onCreated?: (created: Target) => void;
}

/** A copy of a turn to pass to `next`. What other plugins have added stays. */
export function amendTurn(given: WriteTurn, { beforeSend, fields, onCreated }: Amendment): WriteTurn {
  const turn = turnBehind(given);
  const { connection, saving } = turn;
  const amended: Turn = {
    ...turn,
    get target() {
      return turn.target;
    },
    connection: {
      ...connection,
      beforeSend(headers) {
        connection.beforeSend?.(headers);
        beforeSend?.(headers);
      },
    },
    saving: saving && {
      ...saving,
      ...(fields && { outgoing: () => asOutgoing(fields) }),
      onCreated(created) {
        onCreated?.(created);
        saving.onCreated(created);
      },
    },
  };
  return amended;
}

/** Fields that have no secret, as a save sends them. */
export const asOutgoing = (fields: Fields): OutgoingRecord => ({
  fields,
  secrets: [],
  conceal: (same) => same,
});

/** Waits for the schema's verdict, which may throw, and gives what a save would send for the record that is `typed`. */
export async function outgoingFields(
  given: WriteTurn,
  typed: () => Fields,
): Promise<{ typed: Fields; fields: Fields }> {
  const turn = turnBehind(given);
  await turn.saving?.check();
  const record = typed();
  const outgoing = await turn.saving?.outgoing(turn, record);
  return { typed: record, fields: outgoing?.fields ?? {} };
}

/** Waits for the optimistic rows that a write's relations name. It throws for one that was never created. */
export function awaitRelated(given: WriteTurn): Promise<void> | undefined {
  const { engine, target, stamp } = turnBehind(given);
  return relationsOf(target)?.awaitIds(engine, target, stamp);
}

/** The create that will give a target, or its ancestor, a real id. A create in the outbox does not count. */
export const whenCreated = (host: Host, target: Target): Promise<unknown> | undefined =>
  creationOf(engineBehind(host), target);

/** Puts the real ids that are known by now into a pending write's edits. */
export function putRealIds(host: Host, key: string, stamp: number): void {
  const engine = engineBehind(host);
  const edits = withRealIds(writeOf(engine.slice, key, stamp)?.edits ?? [], realIdsOf(engine));
  dispatch(engine, 'writeRevised', { key, stamp, edits });
}

/** A stamp that is later than that of any edit, load or write so far. */
export const newStamp = (host: Host): number => nextStamp(engineBehind(host));
