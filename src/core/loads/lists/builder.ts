// Joins a list's pages, so that no row repeats.
import type { Id } from '../../entities/keys';
import type { Target } from '../../entities/target';
import { inDevelopment } from '../../helpers/development';
import type { ParsedPage } from '../../http/pages';
import type { IncomingRecord, Loaded } from '../../slice/actions';
import { NO_PAGES } from '../../slice/paging';
import { incomingRecord } from '../../slice/records/incoming';
import type { Paging } from '../../slice/slice';
import { warnOfRows } from './advice';

/** Builds a list up page by page, on top of the rows of `base`. */
export class ListBuilder {
  readonly #target: Target;
  readonly #ids: Id[];
  readonly #seen: Set<string>;
  /** Rows created here stay last until a page says where they belong. */
  readonly #appended: Map<string, Id>;
  readonly #records: IncomingRecord[] = [];
  #total: number | null;
  /** The number of rows in the largest page so far. */
  pageSize: number;
  /** Whether we have to guess the page numbers, because the server does not say what the next page is. */
  isGuessed: boolean;

  constructor(target: Target, base = NO_PAGES) {
    const split = base.ids.length - base.appended;
    this.#target = target;
    this.#ids = base.ids.slice(0, split);
    this.#seen = new Set(this.#ids.map(String));
    this.#appended = new Map(base.ids.slice(split).map((id) => [`${id}`, id]));
    this.#total = base.total;
    this.pageSize = base.pageSize;
    this.isGuessed = base.isGuessed ?? false;
  }

  /** How many rows the list has so far. */
  get length(): number {
    return this.#ids.length + this.#appended.size;
  }

  /** Whether the list has as many rows as the server's total. */
  get isComplete(): boolean {
    return this.#total !== null && this.length >= this.#total;
  }

  /** Whether the server has counted more rows than it has. */
  get lacksRows(): boolean {
    return this.length < (this.#total ?? 0);
  }

  add({ rows, total, isGuessed }: ParsedPage): void {
    inDevelopment(() => process.env.NODE_ENV !== 'production' && warnOfRows(this.#target, rows));
    for (const row of rows) {
      const id = row.value[this.#target.entity.idField] as Id;
      const name = `${id}`;
      if (!this.#seen.has(name)) this.#ids.push(id);
      this.#seen.add(name);
      this.#appended.delete(name);
      this.#records.push(incomingRecord(this.#target, row));
    }
    this.#total = total ?? this.#total;
    if (isGuessed) this.isGuessed = true;
    this.pageSize = Math.max(this.pageSize, rows.length);
  }

  /** The finished list. `place` says which pages are loaded and which page comes next. */
  finish(place: Pick<Paging, 'pages' | 'next' | 'isNextUnknown' | 'pageCount'>): Loaded {
    const paging: Paging = {
      ...NO_PAGES,
      ...place,
      ids: [...this.#ids, ...this.#appended.values()],
      appended: this.#appended.size,
      total: this.#total,
      pageSize: this.pageSize,
      ...(this.isGuessed && { isGuessed: true }),
    };
    return { key: this.#target.key, source: { kind: 'row' }, records: this.#records, paging };
  }
}
