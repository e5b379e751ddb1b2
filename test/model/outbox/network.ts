// The way to the server. Each request waits twice: to be processed, and for its reply to be delivered.
import { json } from './server';

/** The ms that a 429 asks for. */
export const RETRY_AFTER = 3000;

const busy = () => json({}, 429, { 'retry-after': `${RETRY_AFTER / 1000}` });

const plainText = (text, status) => new Response(text, { status, headers: { 'content-type': 'text/plain' } });

export class Network {
  isDown = false;
  /** The requests that have no reply yet. */
  open = [];
  requestCount = 0;
  /** How many requests have ended without the server's own reply. */
  failureCount = 0;
  /** While a proxy answers for the server: with which `status`, and for what `count` of further requests. */
  proxy;

  constructor(
    readonly server,
    readonly watcher,
  ) {}

  /** The `fetch` of a tab. A cookie is added as the request leaves. */
  fetchFor(tab, cookie) {
    return (url, { method, headers, body, signal }) =>
      new Promise((resolve, reject) => {
        if (tab.isDead) return;
        const drop = () => {
          this.failureCount++;
          reject(new TypeError('Failed to fetch'));
        };
        const [user, key] = [headers.authorization ?? cookie(), headers['idempotency-key']];
        const request = { tab, url, method, user, key, body: body && JSON.parse(body), resolve, drop };
        this.requestCount++;
        this.watcher.onSent(request);
        if (this.isDown) return drop();
        this.open.push(request);
        signal.addEventListener('abort', () => {
          this.failureCount++;
          this.#close(request);
        });
      });
  }

  #close(request) {
    this.open = this.open.filter((each) => each !== request);
  }

  /** Lets a request arrive. Its reply stays on the way. */
  process(request) {
    const isProxied = this.proxy?.count && !(this.proxy.passesReads && request.method === 'GET');
    request.reply ??= isProxied ? this.#answerAsProxy(request) : this.server.answer(request);
  }

  #answerAsProxy(request) {
    const { status } = this.proxy;
    this.proxy.count--;
    this.failureCount++;
    if (status === 504) {
      this.server.answer(request);
      return plainText('upstream request timeout', 504);
    }
    this.watcher.onRejected(request);
    return status === 429 ? busy() : plainText('404 page not found', 404);
  }

  deliver(request) {
    this.process(request);
    this.#close(request);
    if (request.tab.isDead) return;
    this.watcher.onReply(request);
    request.resolve(request.reply);
  }

  deliverAll() {
    for (const request of this.open) this.deliver(request);
  }

  /** Ends a request badly, whether or not it has reached the server. */
  fail(request, how) {
    this.#close(request);
    if (request.tab.isDead) return;
    if (how === 'drop') return request.drop();
    this.failureCount++;
    if (how === 'portal') return request.resolve(new Response('<html>Hotel</html>'));
    if (how === 'crash' || request.reply) return request.resolve(json({}, 502));
    if (how === 'busy') this.watcher.onRejected(request);
    else this.watcher.onRefused(request);
    request.reply = how === 'busy' ? busy() : json({ errors: { title: ['is taken'] } }, 422);
    this.deliver(request);
  }
}
