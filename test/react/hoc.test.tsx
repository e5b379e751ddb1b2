import { screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { Component, createContext, createRef, useEffect, useState } from 'react';
import { connect } from 'react-refetch';
import * as library from 'reflorp';
import { EntityListState, EntityState, PromiseState, reflorp } from 'reflorp';
import ts from 'typescript';
import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';
import { takeLogs } from '../support/console';
import { isReact18 } from '../support/react';

const withBoard = (options?) => reflorp(({ id }) => ({ board: { id, load: true } }), options);
const text = () => document.body.textContent;

it('is pending from the very first render', async () => {
  const Board = withBoard()(({ board }) => (board.pending ? 'Loading' : <h1>{board.value.title}</h1>));
  createApp().render(<Board id="1" />);
  expect(text()).toBe('Loading');
  await api.reply('GET /boards/1', { id: 1, title: 'Plans' });
  expect([text(), api.lines]).toEqual(['Plans', ['GET /boards/1']]);
});

it('gives instances of the state classes, around a PromiseState', async () => {
  let props;
  const Page = reflorp(() => ({ left: { entity: 'board', id: 1, load: true }, boards: {} }))(
    (given) => void (props = given),
  );
  createApp().render(<Page extra="passed" />);
  await api.reply('GET /boards/1', { id: 1 });
  expect(props.extra).toBe('passed');
  expect(props.left).toBeInstanceOf(EntityState);
  expect(props.boards).toBeInstanceOf(EntityListState);
  expect(props.left.draft).toBeInstanceOf(PromiseState);
  expect(PromiseState.all([props.left.data, props.left.draft])).toMatchObject({
    fulfilled: true,
    value: [{ id: 1 }, { id: 1 }],
  });
});

it('takes save, del and more as handlers in a form, without submitting it', async () => {
  const onSubmit = jest.fn((event) => event.preventDefault());
  const Page = reflorp(() => ({ notes: { parentId: 1, load: true }, note: { id: 1, parentId: 1 } }))(
    ({ note: one, notes }) => (
      <form onSubmit={onSubmit}>
        <input name="summary" value={one.draft.value.summary ?? ''} onChange={one.handleChange} />
        {['save', 'del', 'reset', 'refresh'].map((name) => (
          <button key={name} onClick={one[name]}>
            {name}
          </button>
        ))}
        <button onClick={notes.more}>more</button>
      </form>
    ),
  );
  createApp().render(<Page />);
  await api.reply('GET /boards/1/notes', [note(1)]);
  await userEvent.type(screen.getByRole('textbox'), '?');
  await userEvent.click(screen.getByText('reset'));
  await userEvent.type(screen.getByRole('textbox'), '!');
  for (const name of ['save', 'more', 'refresh', 'del']) await userEvent.click(screen.getByText(name));
  expect((await api.reply('PATCH /boards/1/notes/1', undefined, 204)).body).toEqual({ summary: 'Note 1!' });
  expect(api.open).toEqual([
    'GET /boards/1/notes?page=2',
    'GET /boards/1/notes/1',
    'DELETE /boards/1/notes/1',
  ]);
  expect(onSubmit).not.toHaveBeenCalled();
});

it('gives failures as strings that can be rendered', async () => {
  let board;
  const Board = withBoard()((props) => {
    board = props.board;
    return (
      <p>
        {board.rejected && board.error}|{board.draft.rejected && board.draft.reason}
      </p>
    );
  });
  createApp().render(<Board id={1} />);
  await api.reply('GET /boards/1', { message: 'No entry' }, 403);
  await settle(() => (board.edit({ title: 'x' }), board.save()));
  await api.reply('PATCH /boards/1', { odd: { shape: 1 } }, 500);
  expect(text()).toBe('No entry|PATCH /boards/1 failed with 500.');
});

it('lets then sort in place, on the default store of Redux Toolkit', async () => {
  const then = jest.fn((notes) => (notes || null) && notes.sort((a, b) => b.id - a.id));
  const Notes = reflorp(() => ({ notes: { parentId: 1, load: true, then } }))(
    ({ notes }) => `${notes.value?.map(({ id }) => id)}`,
  );
  const app = createApp();
  app.render(<Notes />);
  expect(then).not.toHaveBeenCalled();
  await api.reply('GET /boards/1/notes', [note(1), note(2)]);
  expect(text()).toBe('2,1');
  expect(app.client.list('notes', { parentId: 1 }).value).toEqual([note(1), note(2)]);
});

it.each([false, true])('does not render the row of a deleted note (optimistic: %s)', async (optimistic) => {
  const Row = reflorp(({ id }) => ({ note: { id, parentId: '1', optimistic } }))(({ note: one }) => (
    <button onClick={one.del}>{one.value.summary}</button>
  ));
  const Notes = reflorp(() => ({ notes: { parentId: 1, load: true } }), { hideUntilLoaded: true })(
    ({ notes }) => notes.value.map(({ id }) => <Row key={id} id={`${id}`} />),
  );
  createApp().render(<Notes />);
  await api.reply('GET /boards/1/notes', [note(1), note(2)]);
  await userEvent.click(screen.getByText('Note 1'));
  await api.reply('DELETE /boards/1/notes/1', undefined, 204);
  expect(text()).toBe('Note 2');
});

it('resets as a form mounts, and closes it through save(onClose)', async () => {
  const Form = reflorp(() => ({ note: { id: 1, parentId: 1 } }))(function Form({ note: one, onClose }) {
    const { reset } = one;
    useEffect(() => reset(), [reset]);
    return (
      <button onClick={() => (one.edit({ done: true }), one.save(onClose))}>{one.draft.value.summary}</button>
    );
  });
  function Page() {
    const [saved, setSaved] = useState();
    return saved ? `done: ${saved.done}` : <Form onClose={setSaved} />;
  }
  const app = createApp();
  const one = await app.note();
  await settle(() => one.edit({ summary: 'Left over' }));
  app.render(<Page />);
  await userEvent.click(screen.getByText('Note 1'));
  expect((await api.reply('PATCH /boards/1/notes/1', note(1, { done: true }))).body).toEqual({ done: true });
  expect(text()).toBe('done: true');
});

describe('hideUntilLoaded', () => {
  let board;
  const Board = withBoard({ hideUntilLoaded: true, fallback: 'Wait' })(
    (props) => (board = props.board).value?.title ?? board.reason,
  );

  it('shows the fallback for the first load, and not for a refresh', async () => {
    createApp().render(<Board id={1} />);
    expect(text()).toBe('Wait');
    await api.reply('GET /boards/1', { id: 1, title: 'Plans' });
    await settle(() => board.refresh());
    expect(text()).toBe('Plans');
  });

  it('shows the component after a failure', async () => {
    createApp().render(<Board id={1} />);
    await api.reply('GET /boards/1', { error: 'Gone' }, 404);
    expect(text()).toBe('Gone');
  });
});

it('passes refs on, hoists statics, and names itself', () => {
  class Base extends Component {
    static inherited = 1;
  }
  class Board extends Base {
    static own = () => 2;
    render = () => null;
  }
  const Wrapped = withBoard()(Board);
  const ref = createRef();
  createApp().render(<Wrapped ref={ref} />);
  expect(ref.current).toBeInstanceOf(Board);
  expect(Wrapped).toMatchObject({
    displayName: 'reflorp(Board)',
    WrappedComponent: Board,
    inherited: 1,
    own: Board.own,
  });
});

it("gives the mapping the class's contextType, or the context option", async () => {
  const Route = createContext(0);
  class Board extends Component {
    static contextType = Route;
    render = () => null;
  }
  const ByType = reflorp((_, id) => ({ board: { id, load: true } }))(Board);
  const ByOption = reflorp((_, id) => ({ notes: { parentId: id, load: true } }), { context: Route })(
    () => null,
  );
  createApp().render(
    <Route.Provider value={7}>
      <ByType />
      <ByOption />
    </Route.Provider>,
  );
  await settle();
  expect(api.lines).toEqual(['GET /boards/7', 'GET /boards/7/notes']);
});

it('lets entries come and go, without reloading those that stay', async () => {
  const saves = new Set();
  const Page = reflorp(({ open }) => ({
    board: { id: 1, load: true },
    ...(open && { notes: { parentId: 1, load: true } }),
  }))(({ board, notes }) => {
    if (board.value) saves.add(board.save);
    return `${notes?.ids}`;
  });
  const { rerender } = createApp().render(<Page />);
  await api.reply('GET /boards/1', { id: 1 });
  rerender(<Page open />);
  await api.reply('GET /boards/1/notes', [note(4)]);
  expect(text()).toBe('4');
  rerender(<Page />);
  await settle();
  expect([text(), api.lines.length, saves.size]).toEqual(['undefined', 2, 1]);
});

it.each([
  ['legacy', true, 'ES2022'],
  ['standard', false, 'ES2022'],
  ['standard', false, 'ES2020'],
])(
  'works as a %s decorator (experimentalDecorators: %s, target: %s)',
  async (_, experimentalDecorators, target) => {
    const source = `
    @reflorp((props, id) => ({ board: { id, load: true } }), { hideUntilLoaded: true })
    class Board extends Component {
      static contextType = Route;
      static defaultProps = { mark: '!' };
      static label = 'Board';
      render() { return Board.label + ' ' + this.context + ': ' + this.props.board.value.title + this.props.mark; }
    }
    return Board;`;
    const { outputText } = ts.transpileModule(source, {
      compilerOptions: { experimentalDecorators, target: ts.ScriptTarget[target] },
    });
    const Route = createContext(3);
    const Board = new Function('reflorp', 'Component', 'Route', outputText)(
      library.reflorp,
      Component,
      Route,
    );
    const ref = createRef();
    createApp().render(<Board ref={ref} />);
    await api.reply('GET /boards/3', { id: 3, title: 'Plans' });
    expect(text()).toBe('Board 3: Plans!');
    expect(Board.displayName).toBe('reflorp(Board)');
    // A standard decorator has to give a function, to which React 18 passes no ref.
    const dropsRef = isReact18 && !experimentalDecorators;
    expect(ref.current).toEqual(dropsRef ? null : expect.any(Board.WrappedComponent));
    expect(takeLogs().filter((line) => !(dropsRef && line.includes('cannot be given refs')))).toEqual([]);
  },
);

describe('refetch', () => {
  let board;
  const mount = (defaults, options?) => {
    const Board = withBoard({ refetch: connect.defaults(defaults) })((props) => void (board = props.board));
    return createApp({ baseUrl: 'http://localhost', ...options }).render(<Board id={1} />);
  };

  it("applies the connect's headers, credentials, fetch and handleResponse", async () => {
    const ownFetch = jest.fn((request) => fetch(request));
    const handleResponse = async (response) => (await response.json()).payload;
    mount(
      { headers: { 'X-App': 'a' }, credentials: 'include', fetch: ownFetch, handleResponse },
      { request: { headers: { 'X-Ours': 'b' } } },
    );
    const { headers } = await api.reply('GET /boards/1', { payload: { id: 1, title: 'Plans' } });
    expect(['x-app', 'x-ours', 'accept'].map((name) => headers.get(name))).toEqual([
      'a',
      'b',
      'application/json',
    ]);
    expect(ownFetch.mock.calls[0][0].credentials).toBe('include');
    expect(board.value).toEqual({ id: 1, title: 'Plans' });
  });

  it('applies buildRequest', async () => {
    mount({ buildRequest: ({ url }) => new Request(`${url}.json`) });
    await api.reply('GET /boards/1.json', { id: 1 });
    expect(board.fulfilled).toBe(true);
  });

  it('reports refusals, HTML and lost connections', async () => {
    mount({});
    await api.reply('GET /boards/1', new Response('<html>'));
    expect(board.failure.kind).toBe('parse');
    await settle(() => board.refresh());
    await (await api.take('GET /boards/1')).drop();
    expect(board.failure.kind).toBe('network');
    await settle(() => (board.edit({ title: '' }), board.save()));
    await api.reply('PATCH /boards/1', { title: ['is blank'] }, 422);
    expect(board.fieldErrors).toEqual({ title: { message: 'is blank' } });
  });

  it('finishes queued writes after the unmount', async () => {
    const { unmount } = mount({ headers: { 'X-App': 'a' } });
    await api.reply('GET /boards/1', { id: 1 });
    let result;
    await settle(() => (board.edit({ a: 1 }), board.save(), board.edit({ b: 2 }), (result = board.save())));
    unmount();
    await api.reply('PATCH /boards/1', { id: 1, a: 1 });
    const second = await api.reply('PATCH /boards/1', new Response(''));
    expect(second.headers.get('x-app')).toBe('a');
    expect(await result).toEqual({ ok: true, value: { id: 1, a: 1, b: 2 } });
  });
});
