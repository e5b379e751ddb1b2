// A record that only a list has brought may lack fields, and nobody may type over those unseen.
import { screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { useEntity } from 'reflorp';
import {
  BooleanField,
  CheckboxGroupField,
  Control,
  EntityData,
  StringField,
  useEntityArray,
} from 'reflorp/forms';
import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';
import { createRelatedApp, loadNote, user } from '../support/relations';

const URL = '/boards/1/notes/1';
const ONE = { id: 1, parentId: 1 };

describe('partial', () => {
  it('is true for a row until a single load has succeeded', async () => {
    const app = createApp();
    const one = app.entity('note', ONE);
    expect(one.partial).toBe(false);
    await app.notes([1]);
    expect([one.partial, one.refreshing]).toEqual([true, false]);
    await settle(() => one.refresh());
    await api.reply(`GET ${URL}`, {}, 500);
    expect(one.partial).toBe(true);
    await settle(() => one.refresh());
    await api.reply(`GET ${URL}`, note(1));
    await settle(() => app.client.receive('note', { id: 1, a: 1 }, ONE));
    expect(one.partial).toBe(false);
  });

  it('is true for a pushed and a related record, and false for a created or a given one', async () => {
    const app = createRelatedApp();
    await loadNote(app, { assignee: user(5) });
    await settle(
      () => (app.client.receive('user', user(6)), app.client.entity('user', { create: true }).save()),
    );
    await api.reply('POST /users', user(7));
    const entries = [{ id: 5 }, { id: 6 }, { id: 7 }, { id: 8, initialData: user(8) }];
    expect(entries.map((entry) => app.entity('user', entry).partial)).toEqual([true, true, false, false]);
  });

  it('is refreshing from the first render until its load has ended', async () => {
    const app = createApp();
    await app.notes([1]);
    const seen = new Set();
    function Note() {
      seen.add(useEntity('note', { ...ONE, load: true }).refreshing);
      return null;
    }
    app.render(<Note />);
    await settle();
    expect([...seen]).toEqual([true]);
    await api.reply(`GET ${URL}`, {}, 500);
    expect([...seen]).toEqual([true, false]);
  });
});

describe('a field that the row lacks', () => {
  function AddTask() {
    const { append } = useEntityArray('tasks');
    return <button onClick={() => append({ label: '' })}>Add</button>;
  }

  async function openEditor(entry = { load: true }) {
    const app = createApp();
    app.list('notes', { parentId: 1, load: true });
    await api.reply('GET /boards/1/notes', [note(1, { style: null })]);
    const onChange = jest.fn();
    function Editor() {
      const one = useEntity('note', { ...ONE, ...entry });
      return (
        <EntityData state={one}>
          <StringField path="summary" label="Summary" />
          <StringField path="style.color" label="Color" />
          <StringField path="body" label="Body" />
          <BooleanField path="done" label="Done" />
          <CheckboxGroupField path="tags" label="Tags" options={['Urgent']} />
          <Control path="body">{({ inputProps }) => <input aria-label="Kit" {...inputProps} />}</Control>
          <Control path="rating">
            {(field) => <button onClick={() => field.onChange(5)}>Rate</button>}
          </Control>
          <StringField path="memo" label="Memo" readOnly={false} onChange={onChange} />
          <input
            aria-label="Plain"
            name="body"
            value={one.draft.value.body ?? ''}
            onChange={one.handleChange}
          />
          <AddTask />
        </EntityData>
      );
    }
    app.render(<Editor />);
    await settle();
    return { onChange, changes: () => app.client.entity('note', ONE).changes };
  }
  const type = (label, text) => userEvent.type(screen.getByLabelText(label), text);

  it('waits for the record, while the other fields can be typed in', async () => {
    const { changes, onChange } = await openEditor();
    for (const label of ['Body', 'Kit']) expect(screen.getByLabelText(label)).toHaveAttribute('readonly');
    for (const label of ['Done', 'Urgent']) expect(screen.getByLabelText(label)).toBeDisabled();
    for (const label of ['Summary', 'Color', 'Body', 'Kit', 'Plain', 'Memo']) await type(label, 'x');
    for (const name of ['Add', 'Rate']) await userEvent.click(screen.getByText(name));
    expect([changes(), onChange.mock.calls]).toEqual([{ summary: 'Note 1x', style: { color: 'x' } }, []]);

    await api.reply(`GET ${URL}`, note(1, { body: 'Dear Ann. ' }));
    await type('Body', 'PS');
    await userEvent.click(screen.getByLabelText('Done'));
    expect(changes()).toMatchObject({ body: 'Dear Ann. PS', done: true });
  });

  it('does not wait where nothing is loading', async () => {
    const { changes } = await openEditor({ load: false });
    await type('Body', 'PS');
    expect(changes()).toEqual({ body: 'PS' });
  });
});
