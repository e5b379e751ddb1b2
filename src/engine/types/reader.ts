// What the engine knows of an entry while it is on the page.
import type { Target } from '../../entities/target';
import type { Send } from '../../http/transport';
import type { Entry } from './entry';

/** A mounted entry. */
export interface Reader {
  /** It follows a change of id. */
  target: Target;
  /** The list that `keepPrevious` shows meanwhile. */
  previousKey?: string;
  entry: Entry;
  send?: Send;
  notify(): void;
}
