// The `autosave` option: saves a draft after a pause in typing, and at once when the entry unmounts or the page is
// hidden.
import type { Editor } from '../../engine/engine';
import type { Feature, Follower } from '../../engine/hooks';
import { startTimer } from '../../helpers/timers';
import type { Edit } from '../../merging/edits';
import { isPageHidden } from '../../page/focus';
import { listenToPage } from '../../page/listening';
import { areSameEdits, editsToAutosave, noteEarlierRefusal, saveEdits } from './saving';

function follow(editor: Editor): Follower {
  let seen: readonly Edit[] = [];
  let isComposing = false;
  let stopTimer: (() => void) | undefined;

  function restartPause(): void {
    stopTimer?.();
    if (seen.length && !isComposing)
      stopTimer = startTimer(() => saveEdits(editor), editor.entry.autosave as number);
  }

  function notice(): void {
    const edits = editsToAutosave(editor);
    if (areSameEdits(edits, seen)) return;
    seen = edits;
    restartPause();
  }

  function end(): void {
    stopTimer?.();
    saveEdits(editor, true);
  }

  const stopHiding = listenToPage(['pagehide', 'visibilitychange'], ({ type }) => {
    if (type === 'pagehide' || isPageHidden()) end();
  });
  // An input that is removed during a composition gets no `compositionend`, so a change of focus ends it too.
  const stopComposing = listenToPage(['compositionstart', 'compositionend', 'focusin'], ({ type }) => {
    if (type === 'focusin' && !isComposing) return;
    isComposing = type === 'compositionstart';
    restartPause();
  });
  noteEarlierRefusal(editor);
  notice();
  return {
    notice,
    end,
    stop() {
      stopHiding();
      stopComposing();
      stopTimer?.();
    },
  };
}

/** Follows each mounted entry that has `autosave`. */
export const autosave: Feature = () => ({
  follow: ({ entry }, editor) => (typeof entry.autosave === 'number' ? follow(editor) : undefined),
});
