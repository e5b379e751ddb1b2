// What a schema blocks, where its errors show, and what is sent of its output.
import userEvent from '@testing-library/user-event';
import {
  BooleanField,
  CheckboxGroupField,
  EntityData,
  NumberField,
  StringField,
  useEntityArray,
  useEntityField,
  withEntityData,
} from 'reflorp/forms';
import * as v from 'valibot';
import { z } from 'zod';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp } from '../support/app';
import { takeLogs } from '../support/console';
import {
  CREATE,
  URL,
  click,
  errors,
  input,
  mountForm,
  reason,
  retype,
  saved,
  submit,
} from '../support/forms';

const text = (path) => <StringField key={path} path={path} label={path} />;
const texts = (...paths) => paths.map(text);
const required = (message) => z.string().min(1, message);

describe('a schema blocks only what a save concerns', () => {
  it.each([
    ['a number', z.number()],
    ['a UUID', z.uuid()],
    ['a pattern', z.string().regex(/^n_/)],
  ])('creates without an id that is %s, and without read-only fields', async (_, id) => {
    const schema = z.object({ id, createdAt: z.iso.datetime(), summary: z.string() });
    await mountForm(text('summary'), null, { schema, readOnly: ['createdAt'] });
    await userEvent.type(input('summary'), 'a');
    expect((await submit(CREATE)).body).toEqual({ summary: 'a' });
  });

  it('still runs a check of several fields in a create, which a missing id would skip', async () => {
    const schema = z
      .object({ id: z.number(), a: z.string(), b: z.string() })
      .refine(({ a, b }) => a === b, { path: ['b'], message: 'Differs' });
    await mountForm(texts('a', 'b'), null, { schema });
    await userEvent.type(input('a'), '1');
    await userEvent.type(input('b'), '2');
    await click('Save');
    expect([errors(), api.open]).toEqual([['Differs'], []]);
  });

  it('wants an id that the form asks for', async () => {
    await mountForm(text('id'), null, { schema: z.object({ id: required('Name it') }) });
    await click('Save');
    expect([errors(), api.open]).toEqual([['Name it'], []]);
  });

  it.each(['PATCH', 'PUT'])('ticks a short row with %s', async (updateMethod) => {
    const schema = z.object({ summary: z.string(), body: z.string(), done: z.boolean() });
    const app = createApp({
      dialect: { updateMethod },
      entities: { board: {}, note: { parent: 'board', schema } },
    });
    await app.notes([1]);
    const row = app.entity('note', { id: 1, parentId: 1 });
    await settle(() => (row.set('done', true), row.save()));
    if (updateMethod === 'PUT') await api.reply(`GET ${URL}`, saved({ body: 'Long' }));
    expect((await api.take(`${updateMethod} ${URL}`)).body).toMatchObject({ done: true });
  });

  it("is blocked by the saved record's error once its field is on screen, and by one that the edit has caused", async () => {
    const schema = z.object({ summary: z.string(), code: z.string().min(2, 'Short') });
    const shown = await mountForm(texts('summary', 'code'), { code: 'x' }, { schema });
    await userEvent.type(input('summary'), '!');
    await click('Save');
    expect(errors()).toEqual(['Short']);
    shown.unmount();

    const capped = z
      .object({ summary: z.string(), max: z.number() })
      .refine(({ summary, max }) => summary.length <= max, { path: ['max'], message: 'Low' });
    await mountForm(text('summary'), { max: 6 }, { schema: capped });
    await userEvent.type(input('summary'), '!');
    await click('Save');
    expect([reason(), api.open]).toEqual(['max: Low', []]);
  });

  it('sends no read-only field, not in a PUT either', async () => {
    const options = { dialect: { updateMethod: 'PUT' }, readOnly: ['createdAt', 'tasks.createdAt'] };
    const { current } = await mountForm(
      null,
      { createdAt: 'then', tasks: [{ id: 1, createdAt: 'then' }] },
      options,
    );
    await settle(() => current().edit({ summary: 'New', createdAt: 'now' }));
    expect((await submit(`PUT ${URL}`)).body).toEqual({ id: 1, summary: 'New', tasks: [{ id: 1 }] });
  });

  it("uses an entry's own schema, and its defaults over the entity's", async () => {
    const entry = { schema: z.object({ summary: z.string().min(3, 'Own') }), defaults: { summary: 'ab' } };
    const { current } = await mountForm(text('summary'), null, {
      schema: z.never(),
      defaults: { color: 'red', summary: '' },
      entry,
    });
    await click('Save');
    await settle(() => current().set('other', 1));
    expect(errors()).toEqual(['Own']);
    await userEvent.type(input('summary'), 'c');
    expect((await submit(CREATE)).body).toEqual({ color: 'red', summary: 'abc', other: 1 });
  });
});

describe('an empty field', () => {
  it.each([[{}], [{ hint: null }], [{ hint: '' }]])(
    'is clean again in %j, and blocks nothing',
    async (record) => {
      const { current } = await mountForm(texts('summary', 'hint'), record, {
        schema: z.object({ hint: z.string().optional() }),
      });
      await userEvent.type(input('hint'), 'a{Backspace}');
      expect(current().dirty).toBe(false);
      await userEvent.type(input('summary'), '!');
      expect((await submit()).body).toEqual({ summary: 'Note 1!' });
    },
  );

  it.each([
    [z.string().optional(), ''],
    [z.string().nullable(), null],
    [z.string().refine(async () => true), ''],
  ])('is what the schema takes, once a text is cleared', async (hint, value) => {
    const { current } = await mountForm(text('hint'), { hint: 'x' }, { schema: z.object({ hint }) });
    await retype('hint', '');
    expect(current().changes).toEqual({ hint: value });
    expect((await submit()).body).toEqual({ hint: value });
  });

  it.each([
    ['cleared', {}, 'a'],
    ['cleared in a create', null, 'a'],
    ['untouched in a create', null, ''],
  ])("has the schema's own message when it is %s", async (_, record, typed) => {
    await mountForm(text('summary'), record, { schema: z.object({ summary: required('Say something') }) });
    await retype('summary', typed);
    await retype('summary', '');
    await click('Save');
    expect([errors(), api.open]).toEqual([['Say something'], []]);
  });

  it('is cleared on the server if its text was on its way there', async () => {
    await mountForm(text('hint'));
    await userEvent.type(input('hint'), 'a');
    const first = await submit();
    await retype('hint', '');
    await first.reply(saved({ hint: 'a' }));
    expect((await submit()).body).toEqual({ hint: null });
  });

  it('is false, no choices, or null where the schema misses it in a create', async () => {
    const schema = z.object({
      done: z.boolean(),
      mail: z.object({ daily: z.boolean() }),
      tags: z.array(z.string()),
      size: z.number().nullable(),
      pinned: z.boolean().optional(),
    });
    const fields = [
      ...['done', 'mail.daily', 'pinned'].map((path) => <BooleanField key={path} path={path} />),
      <CheckboxGroupField key="tags" path="tags" options={['a']} />,
      <NumberField key="size" path="size" label="size" />,
    ];
    await mountForm(fields, null, { schema });
    await userEvent.type(input('size'), '1{Backspace}');
    expect((await submit(CREATE)).body).toEqual({
      done: false,
      mail: { daily: false },
      tags: [],
      size: null,
    });
  });

  it('sends no false for a checkbox that a saved record only lacks', async () => {
    await mountForm(
      [text('summary'), <BooleanField key="done" path="done" />],
      {},
      { schema: z.object({ done: z.boolean() }) },
    );
    await userEvent.type(input('summary'), '!');
    expect((await submit()).body).toEqual({ summary: 'Note 1!' });
  });

  it('stays a row of its array', async () => {
    const { current } = await mountForm(
      <EntityData path="tags" iterate>
        <StringField path="" label="tag" />
      </EntityData>,
      { tags: [] },
    );
    await settle(() => current().set('tags', ['a']));
    await retype('tag', '');
    expect(current().changes).toEqual({ tags: [null] });
  });
});

describe('sendParsed', () => {
  const zod = z.object({
    id: z.string().regex(/^n_/),
    summary: z.string().trim().toLowerCase(),
    size: z.coerce.number().optional(),
    color: z.string().default('red'),
  });
  const valibot = v.object({
    id: v.pipe(v.string(), v.startsWith('n_')),
    summary: v.pipe(v.string(), v.trim(), v.toLowerCase()),
    size: v.optional(v.pipe(v.string(), v.transform(Number))),
    color: v.optional(v.string(), 'red'),
  });

  describe.each([
    ['Zod', zod.extend({ id: z.number() })],
    ['Zod with an error that blocks nothing', zod],
    ['Valibot with one', valibot],
  ])('by %s', (_, schema) => {
    it.each([
      [null, CREATE, { summary: 'a b', size: 7, color: 'red' }],
      [{}, `PATCH ${URL}`, { summary: 'a b', size: 7 }],
    ])('sends the output, without what is stripped', async (record, line, body) => {
      const { current } = await mountForm(texts('summary', 'size'), record, { schema, sendParsed: true });
      await retype('summary', ' A B ');
      await retype('size', '7');
      await settle(() => current().set('step', 2));
      const request = await submit(line);
      await request.reply(saved(body));
      expect([request.body, current().dirty, current().fieldErrors, api.open]).toEqual([body, false, {}, []]);
    });
  });

  it('sends nothing if the output is what the server has, and warns of a stripped field on screen', async () => {
    const { current } = await mountForm(
      texts('summary', 'hint'),
      {},
      { schema: z.object({ summary: z.string().trim() }), sendParsed: true },
    );
    await userEvent.type(input('summary'), ' ');
    await userEvent.type(input('hint'), 'a');
    await click('Save');
    expect([api.open, current().dirty, takeLogs()]).toEqual([
      [],
      false,
      [expect.stringMatching(/"hint" is on screen/)],
    ]);
  });

  it('parses a nested object as it was loaded, and sends a Date as JSON and undefined as null', async () => {
    const schema = z.object({
      style: z.object({ color: z.string().trim(), size: z.number().optional() }),
      due: z.coerce.date(),
      summary: z.string().transform((each) => each || undefined),
    });
    const app = createApp({ sendParsed: true, entities: { board: {}, note: { parent: 'board', schema } } });
    app.list('notes', { parentId: 1, load: true });
    await api.reply('GET /boards/1/notes', [saved({ style: { color: 'red' } })]);
    const row = app.entity('note', { id: 1, parentId: 1 });
    await settle(
      () => (row.set('style.color', 'blue '), row.edit({ due: '2030-01-02', summary: '' }), row.save()),
    );
    await api.reply(`GET ${URL}`, saved({ style: { color: 'red', size: 2 } }));
    expect((await api.take(`PATCH ${URL}`)).body).toEqual({
      style: { color: 'blue', size: 2 },
      due: '2030-01-02T00:00:00.000Z',
      summary: null,
    });
  });
});

describe('without a save', () => {
  const schema = z.object({ a: required('A'), b: required('B'), c: required('C') });

  it("validate shows a step's errors, and refuses nothing", async () => {
    const form = await mountForm(texts('a', 'b'), null, { schema });
    const results = [];
    const validate = (paths?) =>
      settle(() => form.state.validate(paths).then((result) => results.push(result)));
    await validate(['a']);
    expect([errors(), form.current().rejected, reason()]).toEqual([['A'], false, '']);
    await userEvent.type(input('a'), 'x');
    expect(errors()).toEqual([]);
    await validate(['a']);
    await validate();
    expect([results, Object.keys(form.current().fieldErrors), api.lines]).toEqual([
      [false, true, false],
      ['b', 'c'],
      [],
    ]);
  });

  it('validateOn="blur" checks each kind of field as it is left', async () => {
    const Hooked = () => {
      const { inputProps, error } = useEntityField('b');
      return (
        <>
          <input {...inputProps} />
          {error && <p role="alert">{error.message}</p>}
        </>
      );
    };
    const Wrapped = withEntityData(({ onBlur, error }) => (
      <>
        <input onBlur={onBlur} />
        {error && <p role="alert">{error.message}</p>}
      </>
    ));
    await mountForm(
      <>
        {text('a')}
        <Hooked />
        <EntityData path="c">
          <Wrapped path="" />
        </EntityData>
      </>,
      null,
      { schema, validateOn: 'blur' },
    );
    for (const expected of [[], ['A'], ['A', 'B'], ['A', 'B', 'C']]) {
      await userEvent.tab();
      expect(errors()).toEqual(expected);
    }
  });
});

describe('a late verdict', () => {
  it('of the server marks no value that has changed, and follows a row that has moved', async () => {
    const { current } = await mountForm(texts('summary', 'hint'), { tags: ['a', 'b'] });
    await userEvent.type(input('summary'), '!');
    const request = await submit();
    await userEvent.type(input('summary'), '?');
    await settle(() => current().set('tags', ['b', 'a']));
    await request.reply({ errors: { summary: ['Loud'], hint: ['Missing'], 'tags.1': ['Unknown'] } }, 422);
    expect(Object.keys(current().fieldErrors)).toEqual(['hint', 'tags.0']);
  });

  describe('of an asynchronous schema', () => {
    const asked = [];
    const validate = (value) =>
      new Promise((resolve) =>
        asked.push(() =>
          settle(() =>
            resolve(value.a === 'ok' ? { value } : { issues: [{ path: ['a'], message: 'Taken' }] }),
          ),
        ),
      );
    const schema = { '~standard': { validate } };
    beforeEach(() => void (asked.length = 0));

    it('marks no value that has changed', async () => {
      const { current } = await mountForm(text('a'), {}, { schema });
      await settle(() => (current().set('a', 'no'), current().save(), current().set('a', 'ok')));
      await asked.shift()();
      expect([errors(), api.open]).toEqual([[], []]);
    });

    it('is asked for at once for the erring field, and after a pause for another', async () => {
      const { current } = await mountForm(texts('a', 'b'), {}, { schema });
      fakeTime();
      await settle(() => (current().set('a', 'no'), current().save()));
      await asked.shift()();
      for (const value of ['1', '12', '123']) await settle(() => current().set('b', value));
      expect([errors(), asked.length]).toEqual([['Taken'], 0]);
      await elapse(300);
      await settle(() => current().set('a', 'ok'));
      expect(asked).toHaveLength(2);
      await asked[1]();
      await asked[0]();
      expect(errors()).toEqual([]);
    });
  });
});

describe('an error without a field', () => {
  it('shows at the nearest one, above or below, for as long as it holds', async () => {
    const schema = z.object({
      tags: z.array(z.string().min(2, 'Short')),
      address: z.object({ city: z.string(), zip: required('Zip') }, 'Where?'),
    });
    const { current } = await mountForm(
      [
        <CheckboxGroupField key="" path="tags" options={['aa', 'b', 'cc']} />,
        ...texts('address.city', 'address.zip'),
      ],
      { tags: ['aa', 'b'] },
      { schema },
    );
    await click('Save');
    expect([errors(), reason(), Object.keys(current().fieldErrors)]).toEqual([
      ['Short', 'Where?'],
      'Some fields need to be corrected.',
      ['tags.1', 'address'],
    ]);
    await userEvent.click(input('cc'));
    await userEvent.type(input('address.city'), 'a');
    expect([errors(), input('address.zip').getAttribute('aria-invalid')]).toEqual([['Short', 'Zip'], 'true']);
  });

  it("keeps a server's error on a row while others are added", async () => {
    await mountForm(<CheckboxGroupField path="tags" options={['a', 'b', 'c']} />, { tags: ['a'] });
    await userEvent.click(input('b'));
    await (await submit()).reply({ errors: { 'tags.1': ['Unknown'] } }, 422);
    await userEvent.click(input('c'));
    expect(errors()).toEqual(['Unknown']);
    await userEvent.click(input('b'));
    expect(errors()).toEqual([]);
  });

  it.each([true, false])(
    "is an array's own, and stays in the reason unless that is read: %s",
    async (reads) => {
      function Tasks() {
        const array = useEntityArray('tasks');
        return (
          <>
            <a onClick={() => array.append({})}>Add</a>
            {reads && array.error && <p role="alert">{array.error.message}</p>}
          </>
        );
      }
      await mountForm(
        <Tasks />,
        { tasks: [] },
        { schema: z.object({ tasks: z.array(z.object({})).min(2, 'Two') }) },
      );
      await click('Save');
      await click('Add');
      expect([errors(), reason()]).toEqual(
        reads ? [['Two'], 'Some fields need to be corrected.'] : [[], 'tasks: Two'],
      );
      await click('Add');
      expect([errors(), reason()]).toEqual([[], '']);
    },
  );
});

it.each([required('Say'), required('Say').refine(async () => true)])(
  'shows all errors beside a bad number',
  async (summary) => {
    await mountForm(
      [text('summary'), <NumberField key="" path="size" label="size" />],
      {},
      { schema: z.object({ summary }) },
    );
    await retype('summary', '');
    await retype('size', 'x');
    await click('Save');
    expect([errors(), api.open]).toEqual([['Say', 'Enter a number.'], []]);
  },
);
