// The app's server. It knows two users, by a token or by a cookie, and notes who has sent each write.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const cookieOf = ({ headers }) => /\bsession=([\w-]+)/.exec(headers.cookie ?? '')?.[1];
const tokenOf = ({ headers }) => headers.authorization?.replace('Bearer ', '');

/** Each tab has its name in its address. */
const tabOf = ({ headers }) => /\btab=(\w+)/.exec(headers.referer ?? '')?.[1];

export class NotesServer {
  notes = [
    { id: 1, title: 'Shared' },
    { id: 2, title: 'For Ann', owner: 'Ann' },
    { id: 3, title: 'For Bob', owner: 'Bob' },
  ];
  /** Each write that came with a valid login, as "user: title". */
  writes = [];
  /** How many requests for notes have got a 401. */
  refusals = 0;
  /** The names of the tabs that get the app's files, and cannot reach the API. */
  offline = new Set();
  /** What a page has shown after a move back. */
  returned;
  /** The user of each token and cookie. */
  #logins = new Map();
  #http = createServer((request, response) =>
    this.#handle(request, response).catch(() => response.destroy()),
  );
  #holds = new Map();
  #script;
  #login;

  /** `login` says what the notes ask for: `token`, `cookie` or nothing. */
  constructor(script, login) {
    this.#script = script;
    this.#login = login;
  }

  async start() {
    await once(this.#http.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${this.#http.address().port}`;
  }

  stop() {
    this.#http.close();
    this.#http.closeAllConnections();
  }

  /** Keeps a tab waiting for its script. Resolves once the tab has asked for it, to the function that sends it. */
  holdScript(tab) {
    return new Promise((onAsked) => this.#holds.set(tab, () => new Promise((release) => onAsked(release))));
  }

  /** Lets every token and cookie expire. */
  lapse() {
    this.#logins.clear();
    this.refusals = 0;
  }

  async #handle(request, response) {
    const [, root, ...path] = request.url.split('?')[0].split('/');
    const body = JSON.parse((await text(request)) || 'null');
    if (root === 'api') {
      if (this.offline.has(tabOf(request))) return response.destroy();
      const [status, reply] =
        path[0] === 'session'
          ? this.#answerSession(request, body, response)
          : this.#answerNotes(request, body, Number(path[1]));
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(reply));
    } else if (root === 'returned') {
      this.returned ??= body;
      response.end();
    } else if (root === 'app.js') {
      await this.#holds.get(tabOf(request))?.();
      response.writeHead(200, { 'content-type': 'text/javascript; charset=utf-8' }).end(this.#script);
    } else {
      const user = this.#logins.get(cookieOf(request)) ?? '';
      // A browser would make one tab wait for another's request to the same address.
      const script = `<script src="/app.js?${randomUUID()}"></script>`;
      const app = root ? 'Elsewhere' : `<main data-user="${user}"></main>${script}`;
      response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' });
      response.end(`<!doctype html><link rel="icon" href="data:,">${app}`);
    }
  }

  #issue(user) {
    const secret = randomUUID();
    this.#logins.set(secret, user);
    return secret;
  }

  #answerSession(request, body, response) {
    if (request.method === 'DELETE') {
      // A token stays valid until it expires, as a signed one does.
      this.#logins.delete(cookieOf(request));
      response.setHeader('set-cookie', 'session=; Path=/; Max-Age=0');
      return [204];
    }
    const isRenewal = request.url.endsWith('/renew');
    const userId = isRenewal ? this.#logins.get(cookieOf(request)) : body.email.split('@')[0];
    if (!userId) return [401, { message: 'Log in.' }];
    if (!isRenewal) response.setHeader('set-cookie', `session=${this.#issue(userId)}; Path=/; HttpOnly`);
    return [200, { token: this.#issue(userId), userId }];
  }

  #answerNotes(request, body, id) {
    const secret = this.#login === 'token' ? tokenOf(request) : cookieOf(request);
    const user = this.#login ? this.#logins.get(secret) : 'Ann';
    if (!user) this.refusals++;
    if (!user) return [401, { message: 'Log in.' }];
    if (request.method !== 'GET') this.writes.push(`${user}: ${body?.title}`);
    if (request.method === 'POST') {
      this.notes.push({ ...body, id: this.notes.length + 1, owner: user });
      return [201, this.notes.at(-1)];
    }
    if (!id) return [200, this.notes.filter(({ owner }) => owner === user)];
    const note = this.notes.find((each) => each.id === id && (each.owner ?? user) === user);
    return note ? [200, Object.assign(note, body)] : [404, { message: 'There is no such note.' }];
  }
}
