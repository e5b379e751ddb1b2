// A small backend behind msw, which a test can take off the network, and tabs that have an outbox.
import { HttpResponse } from 'msw';
import { outbox, useOutbox } from 'reflorp/outbox';
import { openTab, rest } from '../persist/tabs';
import { api, settle } from '../support/api';
import { note } from '../support/app';

export const noReply = () => HttpResponse.error();
export const status =
  (code, body = {}, headers?) =>
  () =>
    HttpResponse.json(body, { status: code, headers });
export const portal =
  (code = 200) =>
  () =>
    HttpResponse.html('<html>Log in to the hotel</html>', { status: code });
/** Leaves the request open. */
export const silence = () => undefined;

export const backend = {
  isDown: false,
  lastId: 0,
  /** The records, by their collection's path. */
  data: {},
  overrides: [],
  /** The writes that have reached the server, as `[line, body]`. */
  writes: [],

  /** Lets `answer` deal with the next requests like this. It gets a function that handles the request as usual. */
  on(line, answer, times = 1) {
    backend.overrides.push({ line, answer, times });
  },
  /** Handles the next request like this, and loses the reply. */
  loseReply(line) {
    backend.on(line, (handle) => (handle(), noReply()));
  },
  get notes() {
    return backend.data['/boards/1/notes'];
  },
};

function handle({ request: { method }, url: { pathname, searchParams }, body }) {
  const parts = pathname.split('/');
  const id = parts.length % 2 ? parts.pop() : undefined;
  const rows = (backend.data[parts.join('/')] ??= []);
  if (!id && method === 'GET') return searchParams.has('page') ? [] : rows;
  if (!id) return rows[rows.push({ id: ++backend.lastId, ...body }) - 1];
  const row = rows.find((each) => `${each.id}` === id);
  if (!row) return status(404)();
  if (method !== 'DELETE') return Object.assign(row, body);
  rows.splice(rows.indexOf(row), 1);
  return new HttpResponse(null, { status: 204 });
}

beforeEach(() => {
  const data = { '/boards': [{ id: 1, title: 'Plans' }], '/boards/1/notes': [note(1), note(2)] };
  Object.assign(backend, { isDown: false, lastId: 10, data, overrides: [], writes: [] });
  api.serve((exchange) => {
    if (backend.isDown) return noReply();
    const { line, body } = exchange;
    if (!line.startsWith('GET')) backend.writes.push(body ? [line, body] : [line]);
    const override = backend.overrides.find(
      (each) => each.times && (each.line === line || each.line === '*'),
    );
    if (!override) return handle(exchange);
    override.times--;
    return override.answer(() => handle(exchange), exchange);
  });
});

/** Lets the outbox work through its writes. */
export async function drain(ms = 0) {
  await rest(ms);
  for (let seen = -1; seen !== api.exchanges.length;) {
    seen = api.exchanges.length;
    await rest(0);
  }
}

/** Takes the server off the network. Unless `isHidden`, the browser knows. */
export function goOffline({ isHidden = false } = {}) {
  backend.isDown = true;
  jest.spyOn(navigator, 'onLine', 'get').mockReturnValue(isHidden);
}

export async function goOnline({ isAnnounced = true } = {}) {
  backend.isDown = false;
  jest.spyOn(navigator, 'onLine', 'get').mockReturnValue(true);
  if (isAnnounced) await settle(() => window.dispatchEvent(new Event('online')));
  await drain();
}

function equip(tab) {
  const waiting = tab.use(useOutbox);
  const { reload } = tab;
  return Object.assign(tab, {
    rows: tab.notes(),
    waiting: () => waiting.current,
    statuses: () => waiting.current.map((write) => write.status),
    summaries: () => tab.rows.value?.map(({ summary }) => summary),
    at: (id, entry) => tab.client.entity('note', { id, parentId: 1, ...entry }),
    fresh: (entry) => tab.client.entity('note', { create: true, parentId: 1, ...entry }),
    async reload(changes) {
      const next = equip(await reload(changes));
      await drain(400);
      return next;
    },
  });
}

/** A tab that shows the notes of board 1. */
export async function openBoard({ outbox: options = {}, ...others } = {}) {
  const tab = equip(openTab({ plugins: [outbox({ entities: ['note', 'board'], ...options })], ...others }));
  await drain(400);
  await rest();
  return tab;
}

/** Runs a write to its result. It gives `undefined` while there is none. */
export async function run(write) {
  let result;
  await settle(() => void write().then((given) => (result = given)));
  await drain();
  return result;
}

export const save = (state, fields = {}) => run(() => (state.edit(fields), state.save()));
