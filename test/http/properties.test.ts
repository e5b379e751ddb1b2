// Seeded property tests of the parsers, through the public API.
import fc from 'fast-check';
import { createClient } from 'reflorp';
import { EntityState } from 'reflorp/forms';

const check = (property) => fc.assert(property, { seed: 1, numRuns: 300 });

/** A client whose every request gets one reply, and the requests that it has made. */
function answering(body, init?, dialect?) {
  const sent = [];
  const fetch = async (url, request) => (
    sent.push({ url, body: request.body }),
    new Response(JSON.stringify(body), init)
  );
  return {
    sent,
    client: createClient({
      configuration: { entities: { note: {} }, gcTime: Infinity, retry: 0, dialect, request: { fetch } },
    }),
  };
}

const word = fc.stringMatching(/^[a-z]{1,5}$/).map((text) => `k${text}`);
const path = fc
  .tuple(word, fc.array(fc.oneof(word, fc.nat(5)), { maxLength: 4 }))
  .map(([first, rest]) => [first, ...rest]);
const bracketed = (keys) =>
  keys.map((key, index) => (typeof key === 'number' ? `[${key}]` : index ? `.${key}` : key)).join('');
const nest = (keys, leaf) =>
  keys.reduceRight(
    (inner, key) => (typeof key === 'number' ? [...Array(key).fill({}), inner] : { [key]: inner }),
    leaf,
  );

it('sets what it reads back, in either spelling of a path, and changes nothing that it was given', () =>
  check(
    fc.property(path, fc.jsonValue(), (keys, value) => {
      const before = Object.freeze(EntityState.load(Object.freeze({ other: {} })));
      const { data } = EntityState.set(bracketed(keys), value, before);
      expect(keys.reduce((node, key) => node[key], data)).toBe(value);
      expect(data).toEqual(EntityState.set(keys.join('.'), value, before).data);
      expect(data.other).toBe(before.data.other);
    }),
  ));

it('finds the next link among any others, whatever their titles say', () => {
  const title = fc
    .oneof(fc.string(), fc.constant('a, </evil>; rel="next"'))
    .map((text) => `title=${JSON.stringify(text)}`);
  const other = fc
    .tuple(fc.constantFrom('prev', '"first last"', 'next-archive'), title)
    .map(([rel, text]) => `</other?a=1,2>; ${text}; rel=${rel}`);
  const rel = fc.constantFrom('rel=next', 'rel="next"', 'REL = "last NEXT"');
  return check(
    fc.asyncProperty(
      fc.array(other),
      fc.array(other),
      title,
      rel,
      fc.nat(),
      async (before, after, text, relation, page) => {
        const link = [...before, `</notes?ids=1,2;3&p=${page}>; ${text}; ${relation}`, ...after].join(', ');
        const { client, sent } = answering([{ id: 1 }], { headers: { link } });
        await client.load('notes');
        await client.list('notes').more();
        expect(sent[1].url).toBe(`/notes?ids=1,2;3&p=${page}`);
      },
    ),
  );
});

it('turns all five spellings of a nested path into one', () =>
  check(
    fc.asyncProperty(path, async (keys) => {
      for (const body of [
        { [bracketed(keys)]: ['Bad'] },
        nest(keys, ['Bad']),
        { message: 'Invalid', errors: { [keys.join('.')]: ['Bad'] } },
        { detail: [{ loc: ['body', ...keys], msg: 'Bad' }] },
        { errors: [{ detail: 'Bad', source: { pointer: `/data/attributes/${keys.join('/')}` } }] },
      ]) {
        const draft = answering(body, { status: 422 }).client.entity('note', { create: true });
        await draft.save();
        expect(draft.fieldErrors).toEqual({ [keys.join('.')]: { message: 'Bad' } });
      }
    }),
  ));

it('gives a readable http failure for any error body', () => {
  const key = fc.constantFrom(
    'error',
    'errors',
    'message',
    'detail',
    'title',
    'loc',
    'source',
    'pointer',
    'statusCode',
    '__proto__',
    '',
  );
  return check(
    fc.asyncProperty(fc.oneof(fc.jsonValue(), fc.object({ key })), async (body) => {
      const draft = answering(body, { status: 422 }).client.entity('note', { create: true });
      const { failure } = await draft.save();
      expect(failure).toMatchObject({ kind: 'http', status: 422, message: expect.stringMatching(/\S/) });
      for (const { message } of Object.values(draft.fieldErrors)) expect(typeof message).toBe('string');
    }),
  );
});

it('sends back any snake_case key as it came', () =>
  check(
    fc.asyncProperty(fc.stringMatching(/^[a-z0-9_]{1,12}$/), async (key) => {
      const { client, sent } = answering({ id: 1, nested: { [key]: 'a_b' } }, undefined, { snakeCase: true });
      const { nested } = await client.load('note', { id: 1 });
      const note = client.entity('note', { id: 1 });
      note.edit({ nested: [nested] });
      await note.save();
      expect(sent[1].body).toBe(`{"nested":[{"${key}":"a_b"}]}`);
    }),
  ));
