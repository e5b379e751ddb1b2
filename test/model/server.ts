// A server whose every request waits twice: to be processed, and for its reply to be delivered.

export const PAGE_SIZE = 3;

export class ModelServer {
  notes = [];
  /** The values that each field has held, oldest first, by `id.field`. */
  history = new Map<string, unknown[]>();
  waiting = [];
  #nextId = 1;

  constructor(
    count: number,
    readonly newestFirst: boolean,
  ) {
    for (let index = 0; index < count; index++) this.insert({});
  }

  insert(fields) {
    const note = { id: this.#nextId++ };
    this.notes[this.newestFirst ? 'unshift' : 'push'](note);
    return this.change(note, { a: 0, b: 0, ...fields });
  }

  change(note, fields) {
    for (const [field, value] of Object.entries(fields)) {
      this.history.set(`${note.id}.${field}`, [...(this.history.get(`${note.id}.${field}`) ?? []), value]);
    }
    return Object.assign(note, fields);
  }

  remove(note) {
    this.notes = this.notes.filter((other) => other !== note);
  }

  hasHeld(value) {
    return [...this.history.values()].some((values) => values.includes(value));
  }

  fetch = (url, { method, body }) =>
    new Promise<Response>((resolve, reject) => {
      this.waiting.push({
        url: new URL(url, 'http://localhost'),
        method,
        sent: body && JSON.parse(body),
        resolve,
        reject,
      });
    });

  process(request) {
    if (request.status) return;
    const [status, body] = this.#answer(request);
    Object.assign(request, { status, text: JSON.stringify(body) });
  }

  /** `refused` fails a request that has not been processed. `lost` drops the reply of one that has. */
  deliver(request, fate?: 'refused' | 'lost') {
    if (fate === 'refused' && !request.status) Object.assign(request, { status: 500, text: '{}' });
    this.process(request);
    this.waiting.splice(this.waiting.indexOf(request), 1);
    if (fate === 'lost') request.reject(new TypeError('lost'));
    else
      request.resolve({
        status: request.status,
        headers: new Headers(),
        arrayBuffer: async () => Buffer.from(request.text ?? ''),
      });
  }

  #answer({ url, method, sent }) {
    const id = url.pathname.split('/')[2];
    if (method === 'POST') return [201, this.insert(sent)];
    if (!id) {
      const page = Number(url.searchParams.get('page') ?? 1);
      const next = page * PAGE_SIZE < this.notes.length ? `?page=${page + 1}` : null;
      return [200, { data: this.notes.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE), next }];
    }
    const note = this.notes.find((each) => `${each.id}` === id);
    if (!note) return [404, {}];
    if (method === 'DELETE') this.remove(note);
    return [200, method === 'PATCH' ? this.change(note, sent) : note];
  }
}
