// What is known of a list before a create joins it. Many creates may ask of one long list, so it is indexed.
import { roughly } from '../../core/conventions/alike';
import { echoes } from '../../core/conventions/save-replies';
import { addAt } from '../../core/helpers/sets';
import { type Fields, isContainer, own } from '../../core/json/json';

/** Stands in the index for a field that a row lacks. No value is spelt with a capital. */
const ABSENT = 'Absent';

/** The first rows of a list. */
export class KnownRows {
  /** By field, and then by value. A field is indexed when it is first asked for. */
  readonly #index = new Map<string, Map<string, Set<Fields>>>();

  constructor(
    readonly rows: readonly Fields[],
    readonly isWhole: boolean,
    readonly total: number | null,
  ) {}

  /** The rows that look like a record with these fields. */
  like(fields: Fields): Fields[] {
    const choices = Object.entries(fields)
      .filter(([, value]) => !isContainer(value))
      .map(([name, value]) =>
        [roughly(value), ABSENT].map((text) => this.#byValue(name).get(text) ?? new Set<Fields>()),
      );
    const sizeOf = (sets: Set<Fields>[]): number => sets.reduce((sum, { size }) => sum + size, 0);
    const [fewest] = choices.sort((a, b) => sizeOf(a) - sizeOf(b));
    return (fewest?.flatMap((set) => [...set]) ?? this.rows).filter((row) => echoes(row, fields));
  }

  #byValue(name: string): Map<string, Set<Fields>> {
    const known = this.#index.get(name);
    if (known) return known;
    const byValue = new Map<string, Set<Fields>>();
    for (const row of this.rows) {
      const value = own(row, name);
      addAt(byValue, value === undefined ? ABSENT : roughly(value), row);
    }
    this.#index.set(name, byValue);
    return byValue;
  }
}
