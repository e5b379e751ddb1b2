import { screen } from '@testing-library/react';
import { Component, Suspense } from 'react';
import { ReflorpError, useSuspenseEntity, useSuspenseEntityList } from 'reflorp';
import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp, note } from '../support/app';
import { takeRenderErrors } from '../support/react';

let board, boundary;
const text = () => document.body.textContent;

class Boundary extends Component {
  state = { error: null };
  static getDerivedStateFromError = (error) => ({ error });
  render = () => (this.state.error ? `Failed: ${this.state.error.message}` : this.props.children);
}
const Board = ({ id = 1 }) => <h1>{(board = useSuspenseEntity('board', { id })).value.title}</h1>;
const Notes = () => useSuspenseEntityList('notes', { parentId: 1 }).ids.join();
const page = (children) => (
  <Boundary ref={(instance) => void (boundary = instance)}>
    <Suspense fallback="Wait">{children}</Suspense>
  </Boundary>
);

async function mount(children, options?) {
  const app = createApp(options);
  await settle(() => Object.assign(app, app.render(page(children))));
  return app;
}

beforeEach(fakeTime);

it.each([300_000, 0])('makes one request each in StrictMode, with a gcTime of %i', async (gcTime) => {
  await mount(
    <>
      <Board />
      <Board />
      <Notes />
    </>,
    { gcTime },
  );
  expect(text()).toBe('Wait');
  await api.reply('GET /boards/1', { id: 1, title: 'A' });
  await elapse(1000);
  await api.reply('GET /boards/1/notes', [note(1), note(2)]);
  await elapse(1000);
  expect([text(), api.lines.length]).toEqual(['AA1,2', 2]);
});

it('shows no fallback during a refresh, a save or a delete, nor an error when they fail', async () => {
  await mount(<Board />);
  await api.reply('GET /boards/1', { id: 1, title: 'A' });
  await settle(() => (board.refresh(), board.edit({ title: 'B' }), board.save(), board.del()));
  expect(screen.getByText('A')).toBeVisible();
  await api.reply('GET /boards/1', {}, 500);
  await api.reply('PATCH /boards/1', {}, 500);
  await api.reply('DELETE /boards/1', {});
  expect([text(), board.deleted]).toEqual(['A', true]);
});

it('throws a ReflorpError to the boundary, and tries again after its reset', async () => {
  await mount(<Board />);
  for (const message of ['Down', 'Still down']) {
    await api.reply('GET /boards/1', { message }, 500);
    await elapse(0);
    expect([text(), api.open]).toEqual([`Failed: ${message}`, []]);
    expect(boundary.state.error).toBeInstanceOf(ReflorpError);
    await settle(() => boundary.setState({ error: null }));
    expect(text()).toBe('Wait');
  }
  await api.reply('GET /boards/1', { id: 1, title: 'A' });
  expect([text(), takeRenderErrors()]).toEqual(['A', 2]);
});

it('refreshes stale data on a later mount, without suspending', async () => {
  const app = await mount(<Board />);
  await api.reply('GET /boards/1', { id: 1, title: 'A' });
  await settle(() => app.rerender(page(<Board key="again" />)));
  expect([text(), api.open]).toEqual(['A', ['GET /boards/1']]);
});

it('suspends again after a logout', async () => {
  const app = await mount(<Board />);
  await api.reply('GET /boards/1', { id: 1, title: 'A' });
  await settle(app.client.reset);
  expect(screen.getByText('A')).not.toBeVisible();
  await api.reply('GET /boards/1', { id: 1, title: 'B' });
  await elapse(1000);
  expect([text(), api.open]).toEqual(['B', []]);
});

it('says that it needs an id', async () => {
  await mount(<Board id={null} />);
  expect([text(), takeRenderErrors()]).toEqual([expect.stringContaining('no id'), 1]);
});
