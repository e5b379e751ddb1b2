// Replays what real servers answered.
import { api } from '../support/api';
import drf from '../fixtures/recordings/drf.json';
import fastapi from '../fixtures/recordings/fastapi.json';
import jsonServer from '../fixtures/recordings/json-server.json';
import laravel from '../fixtures/recordings/laravel.json';
import rails from '../fixtures/recordings/rails.json';

const RECORDINGS = { drf, fastapi, jsonServer, laravel, rails };

/** Where the servers ran. */
export const ORIGIN = 'http://localhost:3000';

/** A recorded exchange: its request's line and body, and its response. */
export function recorded(server, name) {
  const { request, response } = RECORDINGS[server].exchanges.find((each) => each.name === name);
  const { status, headers, body } = response;
  return {
    line: `${request.method} ${request.url.replace(ORIGIN, '')}`,
    sent: request.body ? JSON.parse(request.body) : undefined,
    response: new Response(body || null, { status, headers }),
  };
}

/** Answers the request that was recorded, which must be the one that has been made, or else `line`. */
export function replay(server, name, line?) {
  const exchange = recorded(server, name);
  return api.reply(line ?? exchange.line, exchange.response);
}
