// A server of notes, users and tags.
import { Network } from './network';

export const COUNT = 4;
const ids = Array.from({ length: COUNT }, (_, index) => index + 1);

export class RelatedServer extends Network {
  users = ids.map((id) => ({ id, name: 0, bio: `Bio ${id}` }));
  tags = ids.map((id) => ({ id, name: 0 }));
  notes = ids.map((id) => ({ id, assigneeId: (id % 2) + 1, tagIds: [id] }));
  /** The choices that it has taken, as `id.field=value`. */
  accepted = new Set();

  constructor(
    readonly gives: 'embedded' | 'side-loaded' | 'ids',
    readonly answers204: boolean,
  ) {
    super();
  }

  /** Related records are short: they lack `bio`. */
  #present(notes, wrap) {
    const short = (table, id) => ({ id, name: table[id - 1].name });
    const usersOf = ({ assigneeId }) => (assigneeId ? [short(this.users, assigneeId)] : []);
    const tagsOf = ({ tagIds }) => tagIds.map((id) => short(this.tags, id));
    if (this.gives === 'ids') return wrap(notes);
    if (this.gives === 'side-loaded')
      return { ...wrap(notes), users: notes.flatMap(usersOf), tags: notes.flatMap(tagsOf) };
    return wrap(
      notes.map((note) => ({ id: note.id, assignee: usersOf(note)[0] ?? null, tags: tagsOf(note) })),
    );
  }

  answer({ url, method, sent }) {
    const [, table, id] = url.pathname.split('/');
    if (!id && table === 'notes') return [200, this.#present(this.notes, (notes) => ({ notes, next: null }))];
    if (!id) return [200, url.searchParams.getAll('id').map((each) => this[table][each - 1])];
    const record = this[table][id - 1];
    for (const [field, value] of Object.entries(sent ?? {})) this.accepted.add(`${id}.${field}=${value}`);
    Object.assign(record, sent);
    if (method === 'PATCH' && this.answers204) return [204];
    return [200, table === 'notes' ? this.#present([record], ([note]) => ({ note })) : record];
  }
}
