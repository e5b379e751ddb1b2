import { fireEvent, render, screen } from '@testing-library/react';
import i18next from 'i18next';
import { HttpResponse } from 'msw';
import { memo } from 'react';
import { Container, useEntity } from 'reflorp';
import {
  Control,
  DateField,
  EntityData,
  Http,
  NumberField,
  ReduxActions,
  ReduxReducers,
  StringField,
} from 'reflorp/forms';
import { english, reasonOf } from 'reflorp/messages';
import { one } from 'reflorp/relations';
import { FileField, multipart, uploadFirst } from 'reflorp/uploads';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp, createStore, note } from '../support/app';
import { errors, input, retype } from '../support/forms';
import { byFetch, file } from '../uploads/support';

const URL = '/boards/1/notes/1';
const CODES = Object.keys(english);
/** Each message is only its number, so any letter on screen is a word that was not replaced. */
const messages = Object.fromEntries(CODES.map((code, index) => [code, `#${index}`]));
const codesIn = (text) => [...text.matchAll(/#(\d+)/g)].map(([, index]) => CODES[index]);

/** All that a user can read or hear. */
const onScreen = () =>
  [
    document.body.textContent,
    ...[...document.querySelectorAll('[aria-label]')].map((each) => each.getAttribute('aria-label')),
  ].join(' ');

/** Mounts note 1 in a form whose own labels, paths and values have no letters. */
async function mount({
  fields,
  record = {},
  entry,
  loads = true,
  store,
  note: options,
  ...configuration
} = {}) {
  const app = createApp(
    {
      messages,
      request: byFetch,
      entities: { board: {}, user: { optimistic: true }, note: { parent: 'board', ...options } },
      ...configuration,
    },
    { store },
  );
  const form = {
    app,
    save: (changes = { 1: 'b' }) => settle(() => (form.state.edit(changes), form.state.save())),
  };
  function Form() {
    const state = useEntity('note', { id: 1, parentId: 1, load: true, ...entry });
    form.state = state;
    return (
      <EntityData state={state}>
        {fields}
        {state.reason} {state.error} {state.data.reason} {state.draft.reason}
        {Object.values(state.fieldErrors).map(({ message }) => message)}
      </EntityData>
    );
  }
  form.unmount = app.render(<Form />).unmount;
  if (loads) await api.reply(`GET ${URL}`, note(1, { 1: 'a', ...record }));
  return form;
}

const failLoad =
  (...reply) =>
  async () => {
    await mount({ loads: false });
    await api.reply(`GET ${URL}`, ...reply);
  };
const failSave =
  (options, ...reply) =>
  async () => {
    await (await mount(options)).save();
    await api.reply(`PATCH ${URL}`, ...reply);
  };
const typeNumber = (text, locale?) => async () => {
  await mount({ fields: <NumberField path="2" label="2" locale={locale} /> });
  await retype('2', text);
};
const choose = (chosen) => settle(() => fireEvent.change(input('2'), { target: { files: [chosen] } }));
const withFile = (props?, uploads = multipart()) => ({
  fields: <FileField path="2" label="2" {...props} />,
  note: { uploads },
});
const saveFile = async (options, changes?) => {
  const form = await mount(options);
  await choose(file('3', 'text/plain'));
  await form.save(changes);
  return form;
};
const ROW = ['fileSize', 'remove', 'removeFile'];
const sendsFirst = uploadFirst({ url: '/files', field: 'file', pick: 'id' });

const CASES = [
  ['a load gets no reply', ['network'], failLoad(HttpResponse.error())],
  ['a save gets no reply', ['network'], failSave({}, HttpResponse.error())],
  ['a load is refused without words', ['http'], failLoad({}, 500)],
  ['a save is refused without words', ['http'], failSave({}, {}, 403)],
  ['a load is answered with a page', ['parse'], failLoad(new HttpResponse('<html>'))],
  [
    'the declared errors are missing',
    ['http'],
    failSave({ dialect: { errors: { list: 'a', message: 'b' } } }, { errors: { 1: ['5'] } }, 422),
  ],
  [
    'a load times out',
    ['timeout'],
    async () => {
      fakeTime();
      await mount({ loads: false });
      await elapse(30_000);
    },
  ],
  ['an id is no id', ['invalid'], () => mount({ loads: false, entry: { id: '..' } }).then(() => settle())],
  [
    'the app has a bug',
    ['invalid'],
    () => mount({ loads: false, request: { headers: () => undefined.token } }).then(() => settle()),
  ],
  [
    'a lock has no ETag',
    ['invalid'],
    async () => {
      api.serve(() => note(1));
      const form = await mount({ loads: false, lock: 'etag' });
      await settle();
      await form.save();
      await settle();
    },
  ],
  [
    'a weak ETag is refused',
    ['http'],
    async () => {
      api.serve(({ line }) =>
        line.startsWith('GET')
          ? HttpResponse.json(note(1), { headers: { etag: 'W/"1"' } })
          : HttpResponse.json({ message: '5' }, { status: 412 }),
      );
      const form = await mount({ loads: false, lock: 'etag' });
      await settle();
      await form.save();
      await settle();
    },
  ],
  [
    'the record is gone',
    ['deleted'],
    async () => {
      const form = await mount();
      await settle(() => form.app.client.evict('note', { id: 1, parentId: 1 }));
      await form.save();
    },
  ],
  [
    'a create is submitted twice',
    ['creating'],
    async () => {
      const form = await mount({ loads: false, entry: { id: undefined, create: true } });
      await form.save();
      await settle(() => (form.state.set('1', 'c'), form.state.save(new Event('submit'))));
    },
  ],
  [
    'a chosen record was not created',
    ['neverCreated'],
    async () => {
      const form = await mount({ note: { relations: { 2: one('user') } } });
      const users = form.app.list('users', { load: true });
      await api.reply('GET /users', []);
      await settle(() => form.app.client.entity('user', { create: true }).save());
      await form.save({ 2: users.value[0] });
      await api.reply('POST /users', {}, 500);
    },
  ],
  [
    'someone else has changed the field',
    ['conflict'],
    async () => {
      const form = await mount({ record: { 2: ['a'] } });
      await settle(() => form.app.client.receive('note', { id: 1, other: 1 }, { parentId: 1 }));
      await settle(() => (form.state.set('2', ['b']), form.state.save()));
      await api.reply(`GET ${URL}`, note(1, { 2: ['c'] }));
    },
  ],
  [
    'the read after a save fails',
    ['unconfirmed'],
    async () => {
      await failSave({}, note(1, { 1: 'a' }))();
      await api.reply(`GET ${URL}`, {}, 500);
    },
  ],
  [
    'the server ignores a field',
    ['notSaved', 'fields'],
    async () => {
      await failSave({ fields: <StringField path="1" /> }, note(1, { 1: 'a' }))();
      await api.reply(`GET ${URL}`, note(1, { 1: 'a' }));
    },
  ],
  [
    'a date is half typed',
    ['date'],
    async () => {
      await mount({ fields: <DateField path="2" label="2" /> });
      Object.defineProperty(input('2'), 'validity', { value: { badInput: true } });
      fireEvent.blur(input('2'));
    },
  ],
  [
    'a picker gives half a date',
    ['date'],
    async () => {
      await mount({
        fields: (
          <Control path="2">{({ onChange }) => <button onClick={() => onChange(new Date(NaN))} />}</Control>
        ),
      });
      fireEvent.click(screen.getByRole('button'));
    },
  ],
  ['a text is no number', ['number'], typeNumber('1-')],
  ['a number is huge', ['numberTooLarge'], typeNumber('99999999999999999')],
  ['a number has two readings', ['numberAmbiguous'], typeNumber('1.500', 'de-AT')],
  [
    'a file has a wrong type',
    ['fileType', ...ROW],
    () => mount(withFile({ accept: '.pdf' })).then(() => choose(file('3'))),
  ],
  [
    'a file is large',
    ['fileTooLarge', ...ROW],
    () => mount(withFile({ maxSize: 1 })).then(() => choose(file('3'))),
  ],
  [
    'a file has no name',
    ['file', ...ROW],
    async () => {
      const form = await mount(withFile());
      await settle(() => form.state.set('2', file('3', '').slice()));
    },
  ],
  [
    'a file is lost to a reload',
    ['fileLost', ...ROW],
    async () => {
      const form = await mount(withFile());
      await choose(file('3', ''));
      const preloadedState = JSON.parse(JSON.stringify(form.app.store.getState()));
      form.unmount();
      await mount({ ...withFile(), store: createStore({ preloadedState }) });
    },
  ],
  ['a value cannot go with a file', ['notWithFile', ...ROW], () => saveFile(withFile(), { 1: { '.': 1 } })],
  [
    'an upload is too large',
    ['uploadTooLarge', ...ROW],
    async () => {
      await saveFile(withFile());
      await api.reply(`PATCH ${URL}`, {}, 413);
    },
  ],
  [
    'an upload is refused',
    ['http', ...ROW],
    async () => {
      await saveFile(withFile({}, sendsFirst));
      await api.reply('POST /files', {}, 500);
    },
  ],
  [
    'an upload is cancelled',
    ['uploadCancelled', ...ROW],
    async () => {
      const form = await saveFile(withFile());
      await settle(() => form.state.cancelUpload());
    },
  ],
  [
    'an upload is under way',
    ['upload', ...ROW],
    () =>
      saveFile({
        ...withFile(
          {},
          uploadFirst((_, { send }) => send('/files', { body: {} })),
        ),
        request: {},
      }),
  ],
];

describe('with every message replaced', () => {
  it.each(CASES)('shows no word of ours when %s', async (_, codes, play) => {
    await play();
    expect(onScreen()).not.toMatch(/\p{L}/u);
    expect(new Set(codesIn(onScreen()))).toEqual(new Set(codes));
  });

  it('has seen every message', () => {
    // This one needs a storage, so test/outbox has it.
    expect(new Set([...CASES.flatMap(([, codes]) => codes), 'outdated'])).toEqual(new Set(CODES));
  });
});

it('has no method, URL or option in English', () => {
  const details = { whole: '1', fraction: '2', name: 'a', limit: '3', bytes: 4 };
  const texts = Object.values(english).flatMap((message) =>
    [null, 400, 401, 403, 404, 409, 410, 412, 413, 422, 429, 500].map((status) =>
      typeof message === 'function' ? message({ ...details, status }) : message,
    ),
  );
  expect(texts.filter((text) => /GET|POST|PATCH|HTTP|JSON|\/|[a-z][A-Z]|undefined|\d{3}/.test(text))).toEqual(
    [],
  );
});

it("passes on a server's and the app's own words, and keeps the developer's text in the failure", async () => {
  const form = await mount({ messages: english });
  await form.save();
  await api.reply(`PATCH ${URL}`, { message: 'Zu spät' }, 409);
  expect(form.state.draft.reason).toBe('Zu spät');
  const onError = jest.fn();
  const saving = form.app.client.entity('note', { id: 1, parentId: 1 });
  await settle(() => saving.save(undefined, onError));
  await api.reply(`PATCH ${URL}`, {}, 403);
  expect(onError.mock.calls).toEqual([['You are not allowed to do this.']]);
  await settle(() => form.state.refresh());
  await api.reply(`GET ${URL}`, {}, 500);
  expect([form.state.reason, form.state.failure.message]).toEqual([
    'Something went wrong on the server. Try again later.',
    `GET ${URL} failed with 500.`,
  ]);
  const headers = () => Promise.reject(new Error('Bitte anmelden'));
  const other = await mount({ loads: false, request: { headers } });
  await settle();
  expect(other.state.reason).toBe('Bitte anmelden');
});

it('words the failure of a result, and a thrown error', async () => {
  const { client } = createApp();
  api.serve(({ line }) =>
    line === 'GET /words' ? HttpResponse.json({ message: 'Nein' }, { status: 403 }) : HttpResponse.error(),
  );
  const failures = [
    (await client.request('/ping')).failure,
    (await client.list('boards').call('archive')).failure,
    await client.load('boards').catch((error) => error),
    (await client.request('/words')).failure,
  ];
  expect(failures.map((failure) => reasonOf(failure, { network: 'Offline' }))).toEqual([
    'Offline',
    'Offline',
    'Offline',
    'Nein',
  ]);
});

it('keeps the built-in text for a code that is left out', async () => {
  const form = await mount({ loads: false, messages: { network: 'Offline' } });
  await api.reply(`GET ${URL}`, {}, 500);
  expect(form.state.reason).toBe(`GET ${URL} failed with 500.`);
});

it('refuses messages that are no texts', () => {
  expect(() => createApp({ messages: { network: 5 } })).toThrow('"messages" maps each code');
});

it('follows a change of language in i18next, also for errors that are on screen', async () => {
  const i18n = i18next.createInstance();
  await i18n.init({
    resources: {
      de: { reflorp: { http: 'Abgelehnt', http_403: 'Nicht erlaubt', number: 'Zahl?' } },
      fr: { reflorp: { http: 'Refusé', number: 'Nombre ?' } },
    },
  });
  const messagesOf = (t) =>
    Object.fromEntries(
      CODES.map((code) => [code, (details) => t(code, { ...details, context: `${details.status}` })]),
    );
  const Form = memo(function Form() {
    const state = useEntity('note', { id: 1, load: true, initialData: { id: 1 } });
    return (
      <EntityData state={state}>
        <NumberField path="size" label="Size" />
        <button onClick={state.refresh}>
          {state.reason} {state.fieldErrors.size?.message}
        </button>
      </EntityData>
    );
  });
  const inLanguage = (language) => (
    <Container
      configuration={{ entities: { note: {} }, messages: messagesOf(i18n.getFixedT(language, 'reflorp')) }}
    >
      <Form />
    </Container>
  );
  const { rerender } = render(inLanguage('de'));
  await retype('Size', 'x');
  fireEvent.click(screen.getByRole('button'));
  await api.reply('GET /notes/1', {}, 403);
  expect([screen.getByRole('button').textContent, errors()]).toEqual(['Nicht erlaubt Zahl?', ['Zahl?']]);
  rerender(inLanguage('fr'));
  expect([screen.getByRole('button').textContent, errors()]).toEqual(['Refusé Nombre ?', ['Nombre ?']]);
});

it("takes a plain state's messages from EntityData, for its inputs and for the errors of Http", async () => {
  const reduce = ReduxReducers.generate({ httpRequest: 'save' });
  let state;
  const save = ReduxActions.httpRequest('save', () => Http.put('/name', 'a'), {
    path: 'name',
    updating: true,
  });
  void save()((action) => (state = reduce(state, action)));
  await api.reply('PUT /name', HttpResponse.error());
  render(
    <EntityData state={state} messages={messages}>
      <StringField path="name" />
      <NumberField path="size" label="Size" />
    </EntityData>,
  );
  await retype('Size', 'x');
  expect(codesIn(errors().join())).toEqual(['network', 'number']);
});
