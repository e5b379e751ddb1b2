// Renders that suspend, wait or are hidden.
import { render, screen } from '@testing-library/react';
import * as React from 'react';
import { Provider } from 'react-redux';
import { Container, createSelectors, reflorp, useClient, useEntity, useSuspenseEntity } from 'reflorp';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp, createStore } from '../support/app';

const { Activity, StrictMode, Suspense, startTransition, useState } = React;
const entities = { board: {} };
const never = new Promise(() => undefined);

const Title = ({ id = 1 }) => useSuspenseEntity('board', { id }).value.title;
const Stall = () => {
  throw never;
};

describe('a Container whose first render suspends', () => {
  const configuration = { entities };
  const Stable = () => <Container configuration={configuration} children={<Title />} />;
  const Inline = () => <Container configuration={{ entities: { board: {} } }} children={<Title />} />;

  it.each([Stable, Inline])('asks once: %p', async (App) => {
    const { container } = render(<Suspense fallback="Wait" children={<App />} />, { wrapper: StrictMode });
    await api.reply('GET /boards/1', { id: 1, title: 'Plans' });
    await settle();
    expect([container.textContent, api.lines]).toEqual(['Plans', ['GET /boards/1']]);
  });

  it.each(['the same', 'an alike'])('shares nothing with one that has %s configuration', async (kind) => {
    const clients = new Set();
    const Note = () => void clients.add(useClient());
    const of = (user) => ({ entities, request: { headers: () => ({ user }) } });
    const [first, second] = kind === 'the same' ? [configuration, configuration] : [of('Ada'), of('Eve')];
    api.serve(({ headers }) => ({ id: 1, title: headers.get('user') ?? 'Any' }));
    const page = (each, more?) => (
      <Suspense>
        <Container configuration={each}>
          <Title />
          {more}
        </Container>
      </Suspense>
    );
    const pages = (more?) => [first, second].map((each, key) => <p key={key}>{page(each, more)}</p>);
    const { container, rerender } = render(pages());
    for (let turn = 0; turn < 3; turn++) await settle();
    rerender(pages(<Note />));
    expect(container.textContent).toBe(kind === 'the same' ? 'AnyAny' : 'AdaEve');
    expect(new Set([...clients].map(({ store }) => store)).size).toBe(2);
  });
});

describe.each(['a Provider', 'none'])('a change of configuration, with %s', (provider) => {
  let board, client, go, store;
  function Board({ entry }) {
    board = useEntity('board', { id: 1, load: true, ...entry });
    client = useClient();
    return <p>{board.draft.value.title}</p>;
  }
  function App() {
    const [{ baseUrl = '/a', token = 'old', entry, more, key }, set] = useState({});
    go = set;
    return (
      <Suspense>
        <Container key={key} configuration={{ entities, baseUrl, request: { headers: { token } } }}>
          <Board entry={entry} />
          {more}
        </Container>
      </Suspense>
    );
  }
  const shown = () => screen.getByRole('paragraph').textContent;
  const type = (title) => settle(() => board.edit({ title }));
  const switchTo = async (name, more?) => {
    await settle(() => go({ baseUrl: `/${name}`, ...more }));
    await api.reply(`GET /${name}/boards/1`, { id: 1, title: name });
  };

  beforeEach(async () => {
    store = createStore();
    const app = provider === 'none' ? <App /> : <Provider store={store} children={<App />} />;
    render(app, { wrapper: StrictMode });
    await api.reply('GET /a/boards/1', { id: 1, title: 'a' });
  });

  it('is nothing to the page on screen while it is pending', async () => {
    const [visible, onUpdate] = [board, jest.fn()];
    const schema = { '~standard': { validate: () => ({ issues: [{ message: 'No' }] }) } };
    for (const baseUrl of ['/b', '/a']) {
      const next = { baseUrl, token: 'new', entry: { onUpdate, schema }, more: <Stall /> };
      await settle(() => startTransition(() => go(next)));
      await settle(() => (visible.edit({ title: baseUrl }), visible.save()));
      const { headers } = await api.reply('PATCH /a/boards/1', { id: 1, title: baseUrl });
      expect([headers.get('token'), shown(), onUpdate.mock.calls]).toEqual(['old', baseUrl, []]);
    }
  });

  it('loads what a pending render suspends for, with its own token', async () => {
    await settle(() => startTransition(() => go({ token: 'new', more: <Title id={2} /> })));
    expect((await api.reply('GET /a/boards/2', { id: 2 })).headers.get('token')).toBe('new');
  });

  it("keeps the other backend's data off the page until the transition ends", async () => {
    const more = [<Title key="1" />, <Stall key="2" />];
    await settle(() => startTransition(() => go({ baseUrl: '/b', more })));
    await api.reply('GET /b/boards/1', { id: 1, title: 'b' });
    expect(shown()).toBe('a');
  });

  it('sets drafts aside until their backend is back', async () => {
    await type('Typed for a');
    await switchTo('b');
    await settle(() => board.save());
    expect([shown(), api.open]).toEqual(['b', []]);
    await type('Typed for b');
    await switchTo('a');
    expect(shown()).toBe('Typed for a');
    await switchTo('b');
    expect(shown()).toBe('Typed for b');
  });

  it('finishes queued writes at the former backend', async () => {
    await settle(() => ['One', 'Two'].forEach((title) => (board.edit({ title }), board.save())));
    await switchTo('b');
    await api.reply('PATCH /a/boards/1', { id: 1, title: 'One' });
    await api.reply('PATCH /a/boards/1', {}, 500);
    expect([shown(), board.saving]).toEqual(['b', false]);
    await switchTo('a');
    expect([shown(), board.draft.rejected]).toEqual(['Two', true]);
  });

  it('drops what is set aside at a logout', async () => {
    await type('Secret');
    await settle(() => board.save());
    await switchTo('b');
    await settle(client.reset);
    await api.reply('PATCH /a/boards/1', { id: 1, title: 'Secret' });
    expect(JSON.stringify(client.store.getState())).not.toContain('Secret');
  });

  it("does not give one backend's initialData to another", async () => {
    const entry = { id: 2, load: false, initialData: { id: 2, title: 'Of a' } };
    await settle(() => go({ entry }));
    await settle(() => go({ entry, baseUrl: '/b' }));
    expect(shown()).toBe('');
  });

  if (provider === 'none') return;

  it('is one too if the Container has a new key, and selectors follow it', async () => {
    await type('Typed for a');
    await switchTo('b', { key: 'b' });
    expect(shown()).toBe('b');
    expect(createSelectors({ entities }).selectEntity(store.getState(), 'board', { id: 1 }).title).toBe('b');
  });

  it('keeps what is set aside in a stored slice', async () => {
    await type('Typed for a');
    await switchTo('b');
    const preloadedState = JSON.parse(JSON.stringify(store.getState()));
    const restored = createStore({ preloadedState });
    const page = (baseUrl) => (
      <Provider store={restored}>
        <Container configuration={{ entities, baseUrl }} children={<Board entry={{ load: false }} />} />
      </Provider>
    );
    const { container, rerender } = render(page('/b'));
    expect(container.textContent).toBe('b');
    rerender(page('/a'));
    expect(container.textContent).toBe('Typed for a');
  });
});

it('knows an entity in the render that declares it', () => {
  const Note = () => useEntity('note', { id: 1, initialData: { id: 1, text: 'Hi' } }).value.text;
  const { container, rerender } = render(<Container configuration={{ entities }} />);
  rerender(<Container configuration={{ entities: { ...entities, note: {} } }} children={<Note />} />);
  expect(container.textContent).toBe('Hi');
});

(Activity ? describe : describe.skip).each(['hook', 'HOC'])('an Activity around a %s', (kind) => {
  let board;
  const entry = { id: 1, resetOnUnmount: true, initialData: { id: 1, title: 'Plans', size: 1 } };
  const Show = (props) => Object.values((board = props.board).draft.value).join();
  const Form = kind === 'HOC' ? reflorp(() => ({ board: entry }))(Show) : Hooked;
  function Hooked() {
    return <Show board={useEntity('board', entry)} />;
  }
  const page = (mode) => <Activity mode={mode} children={<Form />} />;

  it.each(['visible', 'hidden'])('keeps the record and the draft, starting %s', async (mode) => {
    fakeTime();
    const app = createApp({ entities, gcTime: 1000 });
    const { container, rerender } = app.render(page(mode));
    await settle(() => app.client.entity('board', { id: 1 }));
    await settle(() => rerender(page('hidden')));
    await elapse(5000);
    await settle(() => rerender(page('visible')));
    await settle(() => board.edit({ title: 'Typed' }));
    await settle(() => rerender(page('hidden')));
    await settle(() => rerender(page('visible')));
    expect(container.textContent).toBe('1,Typed,1');
  });

  it('lets both go when it unmounts while hidden', async () => {
    fakeTime();
    const app = createApp({ entities, gcTime: 1000 });
    const { rerender } = app.render(page('visible'));
    await settle(() => board.edit({ title: 'Typed' }));
    await settle(() => rerender(page('hidden')));
    await elapse(5000);
    await settle(() => rerender(null));
    await elapse(1000);
    expect(JSON.stringify(app.store.getState())).not.toContain('board:1');
  });
});
