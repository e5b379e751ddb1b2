// Tells the record which parts of a form are mounted. Where an error shows depends on that.
import type { FormLink, FormPart } from '../../core/host';

/** Each refresh places all errors anew. If more fields than this mount or unmount at once, the rest share one refresh. */
const MAX_REFRESHES = 20;

/** For each link, how many of its parts have asked for a refresh in the present tick. */
const refreshCounts = /* @__PURE__ */ new WeakMap<FormLink, number>();

function refreshErrors(link: FormLink, part: FormPart): void {
  const count = refreshCounts.get(link) ?? 0;
  if (count <= MAX_REFRESHES && !(part.problem ?? link.hasErrors())) return;
  if (count === 0) {
    queueMicrotask(() => {
      if ((refreshCounts.get(link) ?? 0) > MAX_REFRESHES) link.refresh();
      refreshCounts.delete(link);
    });
  }
  refreshCounts.set(link, count + 1);
  if (count < MAX_REFRESHES) link.refresh();
}

/** Registers a part with a record, if the form has one, and returns the function that unregisters it. */
export function registerPart(link: FormLink | undefined, part: FormPart): (() => void) | undefined {
  if (!link) return undefined;
  const unregister = link.register(part);
  refreshErrors(link, part);
  return () => {
    unregister();
    refreshErrors(link, part);
  };
}
