// Saves an entry's draft, and tells the entry and its forms how that went.
import { partsOf } from '../drafts/editor';
import { dispatch } from '../engine/engine';
import type { Result } from '../engine/result';
import type { Target } from '../entities/target';
import type { Fields } from '../paths/json';
import type { Listener } from '../writes/queue';
import { type SaveOptions, queueSave } from '../writes/save';
import type { Observed } from './observed';

/** Has the secrets of a record's draft dropped when an entry unmounts. A create draft keeps them, for its next step. */
export function dropSecretsWith(entry: Observed, o: Observed = entry): void {
  const { engine, target } = o;
  if (!engine.session.secrets.size || target.kind !== 'record') return;
  entry.atUnmount(`secrets of ${target.key}`, () => dispatch(engine, 'secretsDropped', o.key));
}

/** Saves the draft. */
export function saveDraft(
  o: Observed,
  by: SaveOptions['by'],
  listener: Listener<Fields>,
  keepalive = false,
): Promise<Result<Fields>> {
  const { engine, send, isMounted } = o;
  const writer = {
    engine,
    send,
    keepalive,
    entry: o.entry,
    get target() {
      return o.target;
    },
  };
  const forms = partsOf(o, () => by === 'user').flatMap((part) => part.onUserSave?.() ?? []);
  const onSaved = (record: Fields, saved: Target): void => {
    if (o.target.kind === 'create') o.entry.onCreate?.(o.stateOf(saved) as never);
    else o.entry.onUpdate?.(record);
  };
  const saving = queueSave(writer, {
    by,
    onSaved,
    listener(result) {
      for (const tell of forms.splice(0)) tell(!result.ok);
      // A failed optimistic save puts its secrets back into the draft.
      if (!result.ok && isMounted && !o.isMounted) dropSecretsWith(o);
      listener(result);
    },
  });
  // After a logout, no listener is called.
  if (forms.length) void saving.then(() => forms.forEach((tell) => tell(false)));
  return saving;
}
