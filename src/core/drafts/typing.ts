// Keeps a trailing space in the focused input after the server has trimmed it. Without this, a save of "Hello " would
// remove the space just before the user types the next word.
import { isAlike } from '../conventions/alike';
import type { Editor } from '../engine/engine';
import { notifyReaders } from '../engine/readers';
import { perSession } from '../engine/session';
import type { Fields } from '../json/json';
import { touches } from '../json/overlapping';
import { type Path, getIn, overlaps, setIn } from '../json/path';
import { focusedElement } from '../page/focus';
import { editsOf } from '../slice/selectors';

/** A text with leading or trailing space, in the input that has the focus. */
interface Typing {
  key: string;
  path: Path;
  text: string;
  input: Element;
}

const focusOf = perSession('typing', (): { typing?: Typing } => ({}));

/** Forgets the kept text when its path is set or reset. */
export function endTyping({ engine, target }: Editor, path: Path): void {
  const focused = focusOf(engine);
  const { typing } = focused;
  if (typing?.key !== target.key || !overlaps(typing.path, path)) return;
  focused.typing = undefined;
  notifyReaders(engine, target.key);
}

/** Remembers a path's new value, if it has leading or trailing space and is the text of the focused input. */
export function noteTyping({ engine, target: { key } }: Editor, path: Path, text: unknown): void {
  if (typeof text !== 'string' || text === text.trim()) return;
  const input = focusedElement() as HTMLInputElement | undefined;
  if (input?.value !== text) return;
  const typing = { key, path, text, input };
  const focused = focusOf(engine);
  const onBlur = (): void => {
    // An input also gets this event, and keeps the focus, when the user goes to another window.
    if (focusedElement() === input) return;
    input.removeEventListener('blur', onBlur);
    if (focused.typing !== typing) return;
    focused.typing = undefined;
    notifyReaders(engine, key);
  };
  focused.typing = typing;
  input.addEventListener('blur', onBlur);
}

/** The record with the kept text in place of the server's trimmed version. */
export function withTypedText({ engine, target }: Editor, record: Fields): Fields {
  const { typing } = focusOf(engine);
  if (typing?.key !== target.key || !typing.input.isConnected) return record;
  const { path, text } = typing;
  const isEdited = touches(editsOf(engine.slice, target.key), path);
  return !isEdited && isAlike(text, getIn(record, path)) ? (setIn(record, path, text) as Fields) : record;
}
