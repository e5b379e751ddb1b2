// Decides what a save queues, and tells the entry how it went.
import { dispatch, nextStamp } from '../engine/engine';
import { withRelated } from '../engine/relations';
import { sessionGuard } from '../engine/session';
import type { Saving, Writer } from '../engine/types/write';
import { type Refusal, fail, refusalOf, throwRefusal } from '../entities/failure';
import { type Result, failed, idleRefusal, succeeded } from '../entities/result';
import type { Target } from '../entities/target';
import { runCallback } from '../helpers/callbacks';
import { inDevelopment } from '../helpers/development';
import { hasKeys } from '../helpers/objects';
import { type Awaitable, andThen, isPromise } from '../helpers/promises';
import type { Fields } from '../json/json';
import { type Edit, includesEdit } from '../merging/edits';
import { followValues } from '../merging/rows';
import { optimisticRow } from '../slice/records/new-records';
import { blockedRefusal, ignoredRefusal } from '../slice/refusals';
import { conflictsOf, draftValue, editsOf, queueOf } from '../slice/selectors';
import type { Write } from '../slice/slice';
import { warnOfMissingScope } from '../writes/advice';
import { sendCreate } from '../writes/create';
import { type Listener, enqueue, isOptimistic, joinPending, refuseWrite } from '../writes/queue';
import type { Perform } from '../writes/steps';
import { sendUpdate } from '../writes/update/send';
import { draftListening } from './ignored';
import { outgoingOf } from './outgoing';
import type { Verdict } from './schema';
import { type DraftPart, checkDraft, recheckDraft, wholeDraft } from './validation';
import { problemsOf } from './values';

/** How a save was asked for. */
export interface SaveOptions {
  /**
   * Whether a click, a key or a submit started the save. Only then are edits that the server has ignored sent again.
   */
  isByUser?: boolean;
  /**
   * Saves only a part of the draft, as autosave does. Other inputs cannot block this save, and it never overrules a
   * conflict.
   */
  part?: DraftPart;
  /** Runs after a success, but only for the call that queued the write. */
  onSaved: (record: Fields, saved: Target) => void;
  /** Gets the result, even if this call only joined a pending write. */
  listener: Listener<Fields>;
}

/** Fails a save without storing the failure. */
function failQuietly(refusal: Refusal, listener: Listener<Fields>): Promise<Result<Fields>> {
  listener(failed(refusal));
  return Promise.resolve(failed(refusal));
}

/**
 * Refuses a save because of field errors. An input's own problem, such as text that is no number, is not stored, since
 * it has to disappear with the input.
 */
function block(
  writer: Writer,
  verdict: Verdict | undefined,
  listener: Listener<Fields>,
): Promise<Result<Fields>> {
  const { engine, target } = writer;
  const { errors = {}, record = {} } = verdict ?? {};
  const issues = followValues(errors, record, draftValue(engine.slice, target));
  dispatch(engine, 'draftChecked', { key: target.key, issues, isBlocked: true });
  const refusal = blockedRefusal({ ...errors, ...problemsOf(writer) });
  return failQuietly(
    refusal ?? fail('invalid', 'Some fields had to be corrected.', { code: 'fields' }).refusal,
    listener,
  );
}

function savingOf(
  writer: Writer,
  checking: Awaitable<Verdict | undefined>,
  isExplicit: boolean,
  onCreated: Saving['onCreated'],
): Saving {
  let verdict: Verdict | undefined;
  return {
    ...draftListening,
    // An explicit save overrules the conflicts on screen. An autosave does not: typing on is no decision to overwrite
    // someone else's change.
    seen: isExplicit ? conflictsOf(writer.engine.slice, writer.target.key) : {},
    check: () =>
      andThen(checking, (given) => {
        verdict = given;
        const refusal = blockedRefusal(given?.errors ?? {});
        if (refusal) throwRefusal(refusal);
      }),
    outgoing: (turn, typed) => outgoingOf(turn, typed, verdict),
    onCreated,
  };
}

function queueEdits(
  writer: Writer,
  all: readonly Edit[],
  checking: Awaitable<Verdict | undefined>,
  { isByUser, part, onSaved, listener }: SaveOptions,
): Promise<Result<Fields>> {
  const { engine, target } = writer;
  const { key, entity } = target;
  const isCreate = target.kind === 'create';
  const kind = isCreate ? 'create' : 'update';
  const queue = queueOf(engine.slice, key);
  const unsent = all.filter((edit) => !queue.some((write) => includesEdit(write.edits, edit)));
  const pending = unsent.length ? undefined : joinPending(writer, kind, listener);
  if (pending) return pending;
  const ignored = all.length ? undefined : ignoredRefusal(editsOf(engine.slice, key));
  // Leave the store unchanged, or an effect that saves on each change would loop.
  if (ignored) return failQuietly(ignored, listener);
  if (isByUser && queue.some((write) => write.kind === 'create' && !write.optimistic && !write.isReset)) {
    const { refusal } = fail(
      'invalid',
      `This ${entity.name} is still being created. The later changes were not sent.`,
      { code: 'creating' },
    );
    return refuseWrite(writer, refusal, listener);
  }

  const optimistic = isOptimistic(writer) && !(isCreate && entity.options.singleton);
  // An optimistic write carries only its own edits, so that its failure takes back nothing else.
  const edits = optimistic && !isCreate ? unsent : all;
  const write: Write = {
    stamp: nextStamp(engine),
    kind,
    edits,
    optimistic,
    ...(optimistic && isCreate && { row: optimisticRow(target, edits) }),
  };
  let saved = target;
  const saving = savingOf(writer, checking, !part, (created) => {
    saved = created;
  });
  const perform: Perform<Fields> = async (turn) => {
    // A plugin may have amended it.
    const given = turn.saving as Saving;
    const checked = given.check();
    if (checked) await checked;
    const commit = await (isCreate ? sendCreate(turn, given) : sendUpdate(turn, given));
    return () => {
      const result = commit();
      return result.ok
        ? succeeded(withRelated({ engine, slice: engine.slice, target: saved }, result.value))
        : result;
    };
  };
  const tell: Listener<Fields> = (result) => {
    if (result.ok) runCallback(() => onSaved(result.value, saved));
    // The draft was edited during the save, so the schema's errors may be out of date.
    else if (editsOf(engine.slice, key).some(({ stamp }) => stamp > write.stamp)) recheckDraft(writer, []);
    listener(result);
  };
  return enqueue(writer, write, perform, tell, saving);
}

/** Checks a draft, and queues its save. */
export function queueSave(writer: Writer, options: SaveOptions): Promise<Result<Fields>> {
  const { engine, target } = writer;
  const { isByUser, part, listener } = options;
  const isSameSession = sessionGuard(engine);
  if (target.idle) return refuseWrite(writer, idleRefusal(target), listener);
  inDevelopment(() => process.env.NODE_ENV !== 'production' && warnOfMissingScope(target));
  const checked = part ?? wholeDraft(writer);
  let checking: Awaitable<Verdict | undefined>;
  try {
    checking = checkDraft(writer, checked);
  } catch (error) {
    return refuseWrite(writer, refusalOf(error), listener);
  }
  // The save may wait, or end, before it awaits the check. Catch here, so that a rejection is never unhandled.
  const settled = isPromise(checking) ? checking.catch(() => undefined) : checking;
  const hasProblems = !part && hasKeys(problemsOf(writer));
  if (hasProblems || (!isPromise(settled) && hasKeys(settled?.errors)))
    return Promise.resolve(
      andThen(settled, (verdict) => block(writer, isSameSession() ? verdict : undefined, listener)),
    );
  return queueEdits(
    writer,
    checked.edits.filter((edit) => isByUser || !edit.ignored),
    checking,
    options,
  );
}
