// Removes a typed secret from the draft when the entry that it was typed in unmounts.
import { type Editor, dispatch } from '../engine/engine';
import { secretsOf } from './holding';

/** An entry that can clean up when it leaves the page. */
interface Leaving {
  atUnmount(name: string, cleanUp: () => void): void;
}

/** Drops the secrets of a record's draft when `owner` unmounts. A create draft keeps them for the form's next step. */
export function dropSecretsWith(owner: Leaving, editor: Editor): void {
  const { engine, target } = editor;
  if (!secretsOf(engine).size || target.kind !== 'record') return;
  owner.atUnmount(`secrets of ${target.key}`, () => dispatch(engine, 'secretsDropped', editor.target.key));
}
