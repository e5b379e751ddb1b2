// An msw server whose every reply a test releases itself.
import { setImmediate } from 'node:timers/promises';
import { act } from '@testing-library/react/pure';
import { HttpResponse, http } from 'msw';
import { setupServer } from 'msw/node';

/** Runs `action`, and lets all that needs no timer and no reply happen. msw does no I/O, so turns are enough. */
export async function settle<T>(action?: () => T) {
  const run = async () => {
    action?.();
    for (let turn = 0; turn < 8; turn++) await setImmediate();
  };
  await (typeof window === 'undefined' ? run() : act(run));
}

/** Moves Jest's fake clock on. */
export const elapse = (ms: number) => settle(() => jest.advanceTimersByTime(ms));

/** Fakes the clock and the timers, but not the turns that msw and React need. */
export const fakeTime = () =>
  jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask', 'setImmediate', 'performance'] });

const toResponse = (body, status = 200, headers?) =>
  body instanceof Response
    ? body
    : body === undefined
      ? new HttpResponse(null, { status, headers })
      : HttpResponse.json(body, { status, headers });

class Exchange {
  answered = false;
  release;
  response = new Promise<Response>((resolve) => (this.release = resolve));

  constructor(
    readonly request: Request,
    readonly text: string,
  ) {}

  get url() {
    return new URL(this.request.url);
  }
  get line() {
    return `${this.request.method} ${this.url.pathname}${this.url.search}`;
  }
  get body() {
    return this.text ? JSON.parse(this.text) : undefined;
  }
  get headers() {
    return this.request.headers;
  }
  get aborted() {
    return this.request.signal.aborted;
  }

  reply(body?, status?: number, headers?: Record<string, string>) {
    this.answered = true;
    return settle(() => this.release(toResponse(body, status, headers)));
  }
  drop() {
    return this.reply(HttpResponse.error());
  }
}

export const api = {
  exchanges: [] as Exchange[],
  responder: undefined as ((exchange: Exchange) => unknown) | undefined,

  /** Every request so far, like `GET /boards?page=2`. */
  get lines() {
    return api.exchanges.map(({ line }) => line);
  },

  /** The requests that wait for a reply. */
  get open() {
    return api.exchanges.filter(({ answered }) => !answered).map(({ line }) => line);
  },

  /** The oldest request like this that has no reply. It throws if there is none. */
  async take(line: string) {
    await settle();
    const exchange = api.exchanges.find((each) => each.line === line && !each.answered);
    if (!exchange) throw new Error(`No "${line}" is open, but: ${api.open.join(', ') || 'nothing'}`);
    exchange.answered = true;
    return exchange;
  },

  /** Answers the oldest request like this. */
  async reply(line: string, body?, status?: number, headers?: Record<string, string>) {
    const exchange = await api.take(line);
    await exchange.reply(body, status, headers);
    return exchange;
  },

  /** Answers at once each request for which `responder` gives a body or a response. */
  serve(responder: (exchange: Exchange) => unknown) {
    api.responder = responder;
  },

  reset() {
    api.exchanges = [];
    api.responder = undefined;
    server.resetHandlers();
  },
};

export const server = setupServer(
  http.all('*', async ({ request }) => {
    const exchange = new Exchange(request, await request.text());
    api.exchanges.push(exchange);
    const body = await api.responder?.(exchange);
    if (body === undefined) return exchange.response;
    exchange.answered = true;
    return toResponse(body);
  }),
);
