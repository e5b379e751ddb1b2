// Saves an entry's draft, and tells the entry and its forms how that went.
import { queueSave } from '../drafts/save';
import { partsOf } from '../engine/forms';
import type { Result } from '../entities/result';
import type { Target } from '../entities/target';
import type { Fields } from '../json/json';
import { dropSecretsWith } from '../secrets/dropping';
import { type Listener, writerOf } from '../writes/queue';
import type { EntryView } from './view';

/** Saves the draft. */
export function saveDraft(
  view: EntryView,
  isByUser: boolean,
  listener: Listener<Fields>,
): Promise<Result<Fields>> {
  const { subscription } = view.observer;
  const wasMounted = subscription.isMounted;
  const forms = partsOf(view, () => isByUser).flatMap((part) => part.onUserSave?.() ?? []);
  const onSaved = (record: Fields, saved: Target): void => {
    if (view.target.kind === 'create') view.entry.onCreate?.(view.observer.stateOf(saved) as never);
    else view.entry.onUpdate?.(record);
  };
  const saving = queueSave(writerOf(view), {
    isByUser,
    onSaved,
    listener(result) {
      for (const tell of forms.splice(0)) tell(!result.ok);
      // A failed optimistic save puts its secrets back into the draft. If the entry has unmounted, drop them again.
      if (!result.ok && wasMounted && !subscription.isMounted) dropSecretsWith(subscription, view);
      listener(result);
    },
  });
  // After a logout the listener is never called, so tell the forms here that the save has ended.
  if (forms.length) void saving.then(() => forms.forEach((tell) => tell(false)));
  return saving;
}
