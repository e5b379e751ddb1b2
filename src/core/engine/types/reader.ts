// What the engine knows of an entry while it is on the page.
import type { Target } from '../../entities/target';
import type { Send } from '../../http/transport';
import type { Entry } from './entry';

/** A mounted entry. */
export interface Reader {
  /** What the entry shows. It is replaced when the record's id changes. */
  target: Target;
  /** The key of the list that `keepPrevious` shows while the target loads. */
  previousKey?: string;
  entry: Entry;
  send?: Send;
  /** The observer that has mounted it. */
  owner: object;
  notify(): void;
}
