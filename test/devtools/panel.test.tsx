import { fireEvent, screen, within } from '@testing-library/react';
import { useEntity } from 'reflorp';
import { Inspector } from 'reflorp/devtools';
import { EntityData, NumberField } from 'reflorp/forms';
import { api, elapse, fakeTime, settle } from '../support/api';
import { renderOnServer } from '../support/render-on-server';
import { createApp, note, range } from '../support/app';

beforeEach(() => fakeTime());

const press = (name, role = 'button') => settle(() => fireEvent.click(screen.getByRole(role, { name })));
const view = () => screen.getByRole('tabpanel');
async function show(tab) {
  if (!screen.queryByRole('tabpanel')) await press('Open the Reflorp inspector');
  await press(tab, 'tab');
  await elapse(200);
}
function mount(options?, content?) {
  const app = createApp({ entities: { note: {}, tag: {} }, ...options });
  app.render(
    <>
      {content}
      <Inspector />
    </>,
  );
  return app;
}

function NotePage() {
  const state = useEntity('note', { id: 1, load: true });
  return (
    <EntityData state={state}>
      <NumberField path="size" label="Size" />
    </EntityData>
  );
}

it('renders nothing on a server', () => {
  const { wrapper: Wrapper } = createApp();
  expect(
    renderOnServer(
      <Wrapper>
        <Inspector />
      </Wrapper>,
    ),
  ).toBe('');
});

it('has the requests from before it was opened, names the reader, and refreshes an entry', async () => {
  mount({}, <NotePage />);
  await api.reply('GET /notes/1', note(1));
  await show('Requests');
  expect(view()).toHaveTextContent(/200GET \/notes\/1A component with load: true came on screen/);
  await show('Data');
  const [row] = within(screen.getByRole('list', { name: 'On screen' })).getAllByRole('group');
  expect(row).toHaveTextContent('stalenote 1Read by NotePage (load)0 s ago');
  row.open = true;
  fireEvent(row, new Event('toggle'));
  await press('Refresh');
  expect(api.open).toEqual(['GET /notes/1']);
});

it('says why a form is dirty, and masks its secrets', async () => {
  const app = mount({ entities: { note: { secret: ['pin'] } } }, <NotePage />);
  await api.reply('GET /notes/1', note(1));
  await settle(() => app.client.entity('note', { id: 1 }).edit({ summary: 'Mine', pin: '4321' }));
  await settle(() => app.client.receive('note', { id: 1, summary: 'Theirs' }));
  fireEvent.change(screen.getByLabelText('Size'), { target: { value: 'x' } });
  await show('Drafts');
  expect(
    screen
      .getAllByRole('row')
      .slice(1)
      .map((row) => row.textContent),
  ).toEqual([
    'summary"Theirs""Mine"conflict Someone else has changed it since it was "Note 1".',
    'pinnothing"•••"',
    'sizenothingno editunreadable Enter a number.',
  ]);
});

it('makes the network fail or slow, until it is removed', async () => {
  const app = createApp({ entities: { note: {} } });
  const { unmount } = app.render(<Inspector />);
  await show('Requests');
  const choose = (value) =>
    settle(() => fireEvent.change(screen.getByRole('combobox'), { target: { value } }));
  await choose('failing');
  expect((await app.client.request('/a')).failure.kind).toBe('network');
  await choose('slow');
  await settle(() => app.client.request('/b'));
  expect(api.lines).toEqual([]);
  await elapse(2000);
  unmount();
  await settle(() => app.client.request('/c'));
  expect(api.lines).toEqual(['GET /b', 'GET /c']);
});

it('keeps a bounded log, which a logout empties', async () => {
  const app = mount({ request: { fetch: async () => new Response('{}') } });
  for (const id of range(1, 320)) await app.client.request(`/a/${id}`);
  await show('Requests');
  expect(view().querySelectorAll('li')).toHaveLength(300);
  expect(view().querySelector('li')).toHaveTextContent('/a/320');
  await settle(() => app.client.reset());
  await elapse(200);
  expect(view()).toHaveTextContent('No requests');
});

it('shows the first records, and finds the others', async () => {
  const app = mount();
  app.list('notes', { initialData: range(1, 600).map((id) => note(id)) });
  await show('Data');
  expect(view()).toHaveTextContent('All records the first 50 of 600');
  await settle(() => fireEvent.change(screen.getByRole('searchbox'), { target: { value: 'Note 599' } }));
  expect(view().querySelectorAll('li')).toHaveLength(1);
});

describe('the suggested dialect', () => {
  const rows = [note(1)];
  const invalid = (body) => [body, 422];

  it("never replaces a dialect's own readList", async () => {
    const app = mount({ dialect: { readList: ({ body }) => ({ records: body, next: null }) } });
    app.list('notes', { load: true });
    await api.reply('GET /notes', rows, 200, { 'x-total-count': '1' });
    await show('Guesses');
    const code = view().querySelector('pre').textContent;
    expect(code).toContain("readList also return { total: Number(headers.get('x-total-count')) }");
    expect(new Function(`return ${code}`)()).toEqual({});
  });

  it.each([
    [
      'an envelope',
      [{ data: rows, meta: { total: 2 } }],
      [{ data: note(1) }],
      invalid({ errors: [{ path: ['summary'], message: 'Bad' }] }),
    ],
    [
      'Django',
      [{ results: rows, count: 2, next: '/notes?page=2' }],
      [note(1)],
      invalid({ summary: ['Bad'] }),
    ],
    [
      'Laravel',
      [{ data: rows, links: { next: '/notes?page=2' } }],
      [{ data: note(1) }],
      invalid({ message: 'No', errors: { summary: ['Bad'] } }),
    ],
    [
      'a header',
      [rows, 200, { 'x-total-count': '2' }],
      [note(1)],
      invalid({ violations: [{ field: 'summary', message: 'Bad' }] }),
    ],
    [
      'named keys',
      [{ notes: rows, total_count: 2 }],
      [{ note: note(1) }],
      invalid({ errors: { summary: 'Bad' } }),
    ],
    [
      'Spring',
      [{ content: rows, number: 0, totalPages: 2, last: false }],
      [note(1)],
      invalid({ errors: [{ field: 'summary', defaultMessage: 'Bad' }] }),
    ],
    [
      'FastAPI',
      [{ items: rows, total: 2 }],
      [note(1)],
      invalid({ detail: [{ loc: ['body', 'summary'], msg: 'Bad' }] }),
    ],
    [
      'JSON pointers',
      [{ items: rows, total: 2 }],
      [note(1)],
      invalid({ errors: [{ pointer: '/summary', detail: 'Bad' }] }),
    ],
  ])('for %s reads the replies as the guesses did, and leaves no guess', async (_, page, record, refusal) => {
    async function play(dialect?) {
      api.reset();
      const app = createApp({ entities: { note: {} }, dialect });
      const { unmount } = app.render(<Inspector />);
      const list = app.list('notes', { load: true });
      await settle();
      await api.reply(api.open[0], ...page);
      const state = app.entity('note', { id: 1, load: true });
      await api.reply('GET /notes/1', ...record);
      await settle(() => (state.set('summary', ''), state.save()));
      await api.reply('PATCH /notes/1', ...refusal);
      await settle(() => list.more());
      await show('Guesses');
      const seen = [list.value, list.total, api.open, state.value, state.fieldErrors, state.draft.reason];
      const [text, code] = [view().textContent, view().querySelector('pre')?.textContent];
      unmount();
      return { seen, text, code };
    }
    const guessing = await play();
    const declaring = await play(new Function(`return ${guessing.code}`)());
    expect(guessing.seen[4]).toEqual({ summary: { message: 'Bad' } });
    expect(declaring.seen).toEqual(guessing.seen);
    expect(declaring.text).toBe('Nothing has been guessed about the replies so far.');
  });
});
