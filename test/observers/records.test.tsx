import { fireEvent, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { useState } from 'react';
import { EntityState, useEntity } from 'reflorp';
import { api, settle } from '../support/api';
import { createApp, entities, note } from '../support/app';
import { takeLogs } from '../support/console';
import { isReact18 } from '../support/react';

const URL = '/boards/1/notes/1';
const flags = (state) =>
  ['pending', 'refreshing', 'loading', 'fulfilled', 'rejected', 'settled'].filter((name) => state[name]);

describe('loading', () => {
  it('goes through its flags, and keeps the value and the draft after a failure', async () => {
    const one = createApp().entity('note', { id: 1, parentId: 1, load: true });
    expect([flags(one), one.value, one.reason, one.error]).toEqual([
      ['pending', 'loading'],
      null,
      null,
      false,
    ]);
    await api.reply(`GET ${URL}`, note(1));
    expect(flags(one)).toEqual(['fulfilled', 'settled']);
    let result;
    await settle(() => (one.edit({ summary: 'Typed' }), (result = one.refresh())));
    expect(flags(one)).toEqual(['refreshing', 'loading', 'fulfilled', 'settled']);
    await api.reply(`GET ${URL}`, { message: 'Down' }, 500);

    const failure = {
      kind: 'http',
      message: 'Down',
      status: 500,
      method: 'GET',
      url: URL,
      body: { message: 'Down' },
    };
    expect(await result).toEqual({ ok: false, failure });
    expect([flags(one), one.failure, one.error]).toEqual([['rejected', 'settled'], failure, 'Down']);
    expect(one.data).toMatchObject({ rejected: true, reason: 'Down', value: note(1) });
    expect([one.value, one.draft.value.summary]).toEqual([note(1), 'Typed']);
    await settle(() => one.refresh());
    await api.reply(`GET ${URL}`, note(1));
    expect(flags(one)).toEqual(['fulfilled', 'settled']);
  });

  it('is idle while an id is missing, and says so when asked to write', async () => {
    const one = createApp().entity('note', { id: 1, parentId: undefined, load: true });
    await settle();
    expect([flags(one), api.lines]).toEqual([[], []]);
    expect(await one.save()).toMatchObject({ ok: false, failure: { kind: 'invalid' } });
    expect(() => one.edit({ a: 1 })).toThrow(/no id or parentId/);
    one.rerender({ id: 1, parentId: 1, load: true });
    expect([flags(one), one.id, one.parentId, one.entity]).toEqual([['pending', 'loading'], 1, 1, 'note']);
  });

  it('loads when load is turned on', async () => {
    const one = createApp().entity('note', { id: 1, parentId: 1 });
    await settle();
    expect([flags(one), api.lines]).toEqual([[], []]);
    one.rerender({ id: 1, parentId: 1, load: true });
    await api.reply(`GET ${URL}`, note(1));
    expect(one.value).toEqual(note(1));
  });

  it("never shows one record under another's id", async () => {
    const seen = new Set();
    function Board({ id }) {
      seen.add(`${id}:${useEntity('board', { id, load: true }).value?.id}`);
    }
    const { rerender } = createApp().render(<Board id={1} />);
    await api.reply('GET /boards/1', { id: 1 });
    rerender(<Board id={2} />);
    await api.reply('GET /boards/2', { id: 2 });
    expect([...seen]).toEqual(['1:undefined', '1:1', '2:undefined', '2:2']);
  });

  it('applies the then of the latest render, also one that never gives an equal result', async () => {
    const one = await createApp().note({}, { then: ({ summary }) => summary });
    expect(one.value).toBe('Note 1');
    one.rerender({ id: 1, parentId: 1, load: true, then: (record) => new Map(Object.entries(record)) });
    expect(one.value.get('id')).toBe(1);
    expect(one.draft.value).toEqual(note(1));
  });
});

describe('editing', () => {
  it('merges, sets paths, tells what changed, and resets', async () => {
    const one = await createApp().note({
      style: { color: 'red', bold: true },
      items: [{ text: 'a' }, { text: 'b' }],
    });
    await settle(
      () => (
        one.edit({ summary: 'New' }),
        one.set('style.color', 'blue'),
        one.set('items[0].text', 'x'),
        one.set('items.1.text', 'y')
      ),
    );
    expect(one.changes).toEqual({
      summary: 'New',
      style: { color: 'blue', bold: true },
      items: [{ text: 'x' }, { text: 'y' }],
    });
    expect([one.dirty, one.value.summary]).toEqual([true, 'Note 1']);
    await settle(() => (one.reset('style'), one.reset('items.0.text'), one.edit({ summary: 'Note 1' })));
    expect(one.changes).toEqual({ items: [{ text: 'a' }, { text: 'y' }] });
    await settle(() => one.reset());
    expect([one.dirty, one.draft.value]).toEqual([false, one.value]);
  });

  it('reads each kind of input in handleChange', async () => {
    const app = createApp();
    const one = await app.note({ size: 3 });
    app.render(
      <div onChange={one.handleChange}>
        <input name="done" type="checkbox" />
        <input name="size" type="number" defaultValue={3} />
        <input name="style.color" />
        <select name="tags" multiple>
          <option>a</option>
          <option>b</option>
        </select>
      </div>,
    );
    await userEvent.click(screen.getByRole('checkbox'));
    await userEvent.type(screen.getByRole('spinbutton'), '5');
    await userEvent.type(screen.getByRole('textbox'), 'red');
    await userEvent.selectOptions(screen.getByRole('listbox'), ['a', 'b']);
    await settle(() => one.handleChange({ property: 'rank', value: 0 }));
    expect(one.changes).toEqual({ done: true, size: 35, style: { color: 'red' }, tags: ['a', 'b'], rank: 0 });
    fireEvent.change(screen.getByRole('spinbutton'), { target: { value: '' } });
    expect(one.changes.size).toBeNull();
    expect(() => one.handleChange({ target: { name: '', value: 'x' } })).toThrow(/give the input a name/);
  });

  it('keeps a draft past an unmount, unless resetOnUnmount is set', async () => {
    const app = createApp();
    const kept = await app.note();
    await settle(() => kept.edit({ summary: 'Typed' }));
    await settle(kept.unmount);
    const dropped = app.entity('note', { id: 1, parentId: 1, resetOnUnmount: true });
    await settle();
    expect(dropped.draft.value.summary).toBe('Typed');
    await settle(dropped.unmount);
    expect(app.client.entity('note', { id: 1, parentId: 1 }).dirty).toBe(false);
  });
});

describe('saving', () => {
  it('sends only the changes, and tells the entry that saved, once', async () => {
    const app = createApp();
    const [onUpdate, onOther, then] = [jest.fn(), jest.fn(), jest.fn()];
    const one = await app.note({ done: false }, { onUpdate });
    const list = await app.notes([1, 2]);
    app.entity('note', { id: 1, parentId: 1, onUpdate: onOther });
    let result;
    await settle(() => (one.edit({ done: true }), (result = one.save(then))));
    expect([one.saving, one.refreshing, one.draft.refreshing, one.value.done]).toEqual([
      true,
      true,
      true,
      false,
    ]);
    const saved = note(1, { done: true });
    const { body, headers } = await api.reply(`PATCH ${URL}`, saved);
    expect([body, headers.get('content-type'), headers.get('accept')]).toEqual([
      { done: true },
      'application/json',
      'application/json',
    ]);
    expect(await result).toEqual({ ok: true, value: saved });
    expect([onUpdate.mock.calls, then.mock.calls, onOther.mock.calls]).toEqual([[[saved]], [[saved]], []]);
    expect([one.dirty, one.saving, list.value[0]]).toEqual([false, false, saved]);
  });

  it('succeeds without a request when nothing changed', async () => {
    const one = await createApp().note();
    const then = jest.fn();
    await settle(() => one.save(then));
    expect([then.mock.calls, api.lines]).toEqual([[[note(1)]], [`GET ${URL}`]]);
  });

  it("keeps the draft of a refused save, and leaves the load's flags alone", async () => {
    const one = await createApp().note();
    const onError = jest.fn();
    await settle(() => (one.edit({ summary: 'Typed' }), one.save(null, onError)));
    await api.reply(`PATCH ${URL}`, { message: 'No' }, 403);
    expect(onError.mock.calls).toEqual([['No']]);
    expect(one.draft).toMatchObject({ rejected: true, reason: 'No', value: { summary: 'Typed' } });
    expect(flags(one)).toEqual(['fulfilled', 'settled']);
  });

  it("reports a callback's error, and still resolves", async () => {
    const one = await createApp().note();
    let result;
    await settle(() => (result = one.save(() => JSON.parse('{'))));
    expect(await result).toMatchObject({ ok: true });
    expect(takeLogs()).toEqual([expect.stringContaining('SyntaxError')]);
  });

  it('loads the rest of an object before it replaces that, if only a row is known', async () => {
    const app = createApp();
    await app.notes([1]);
    const one = app.entity('note', { id: 1, parentId: 1 });
    await settle(() => (one.set('style.color', 'blue'), one.save()));
    await api.reply(`GET ${URL}`, note(1, { style: { color: 'red', bold: true } }));
    expect((await api.take(`PATCH ${URL}`)).body).toEqual({ style: { color: 'blue', bold: true } });
  });
});

describe('creating', () => {
  it('posts the draft over the defaults, joins the list, and starts afresh', async () => {
    const app = createApp({
      entities: { ...entities, note: { parent: 'board', defaults: { done: false } } },
    });
    const list = await app.notes([1]);
    const onCreate = jest.fn();
    const draft = app.entity('note', { parentId: 1, create: true, onCreate });
    const other = app.entity('note', { parentId: 1, create: true, draftKey: 'other' });
    await settle(() => (draft.edit({ summary: 'New' }), draft.save()));
    expect([draft.loading, draft.pending, other.draft.value]).toEqual([true, false, { done: false }]);
    expect((await api.reply('POST /boards/1/notes', note(7), 201)).body).toEqual({
      done: false,
      summary: 'New',
    });
    const [[created]] = onCreate.mock.calls;
    expect(created).toBeInstanceOf(EntityState);
    expect([created.id, created.value, list.ids]).toEqual([7, note(7), [1, 7]]);
    expect([draft.draft.value, draft.dirty, draft.value]).toEqual([{ done: false }, false, null]);
  });

  it('tells of a refusal through its own flags too', async () => {
    const draft = createApp().entity('board', { create: true });
    await settle(() => (draft.edit({ title: 'New' }), draft.save()));
    await api.reply('POST /boards', { error: 'Quota' }, 402);
    expect([draft.rejected, draft.error, draft.draft.value]).toEqual([true, 'Quota', { title: 'New' }]);
  });
});

describe('deleting', () => {
  it('removes the record and its descendants, flat ones too, from the store and every list', async () => {
    const app = createApp({ entities: { ...entities, tag: { parent: 'note', shallow: true } } });
    const boards = app.list('boards', { load: true });
    const tags = app.list('tags', { parentId: 1, parents: { board: 1 }, load: true });
    await api.reply('GET /boards', [{ id: 1 }, { id: 10 }]);
    await api.reply('GET /boards/1/notes/1/tags', [{ id: 5, name: 'secret' }]);
    const notes = await app.notes([1]);
    await settle(() => app.client.receive('note', note(1, { summary: 'Stays' }), { parentId: 10 }));
    const board = app.entity('board', { id: 1 });
    await settle(
      () => (app.client.entity('note', { id: 1, parentId: 1 }).edit({ summary: 'secret' }), board.del()),
    );
    await api.reply('DELETE /boards/1', undefined, 204);
    expect([board.deleted, board.value, boards.ids, notes.ids, tags.ids]).toEqual([true, null, [10], [], []]);
    expect(JSON.stringify(app.store.getState())).not.toMatch(/Note 1|secret/);
    expect(app.client.entity('note', { id: 1, parentId: 10 }).value.summary).toBe('Stays');
  });

  it('keeps the last value for an entry with onDel, which runs in the same batch', async () => {
    const seen = [];
    const onDel = jest.fn();
    function Note({ onGone }) {
      const one = useEntity('note', { id: 1, parentId: 1, onDel: (ids) => (onDel(ids), onGone()) });
      seen.push(one.deleted);
      return <button onClick={one.del}>{one.value.summary}</button>;
    }
    function Page() {
      const [gone, setGone] = useState(false);
      return gone ? 'Gone' : <Note onGone={() => setGone(true)} />;
    }
    const app = createApp();
    const staying = await app.note({}, { onDel: () => undefined });
    expect(staying.value).toEqual(note(1));
    app.render(<Page />);
    await userEvent.click(screen.getByText('Note 1'));
    await api.reply(`DELETE ${URL}`, undefined, 204);
    expect([document.body.textContent, onDel.mock.calls, seen.includes(true)]).toEqual([
      'Gone',
      [[{ id: 1, parentId: 1 }]],
      // React 18 renders the store's change first, and the callback's state just after.
      isReact18,
    ]);
    expect([staying.deleted, staying.value]).toEqual([true, note(1)]);
  });
});
