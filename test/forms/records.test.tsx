// Forms on the ORM's records and lists.
import { screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { Ajv } from 'ajv';
import { useEntity, useEntityList } from 'reflorp';
import { EntityData, StringField, StringInput, useEntityArray, withEntityData } from 'reflorp/forms';
import { jsonSchema } from 'reflorp/json-schema';
import { z } from 'zod';
import { api, settle } from '../support/api';
import { createApp, note, range } from '../support/app';
import { URL, click, errors, input, mountForm, reason, retype } from '../support/forms';

const TWO = (
  <>
    <StringField path="summary" label="Summary" />
    <StringField path="owner.name" label="Owner" />
  </>
);

it('renders one field, and not the owner, for a keystroke in a form of 500', async () => {
  const rendered = [];
  const Text = withEntityData(
    ({ path, value, onChange }) => (
      rendered.push(path),
      (<input aria-label={path} value={value ?? ''} onChange={(event) => onChange(event.target.value)} />)
    ),
  );
  const form = await mountForm(
    range(1, 500).map((index) => <Text key={index} path={`f${index}`} />),
    {},
    { strict: false },
  );
  rendered.length = form.renders = 0;
  await userEvent.type(input('f250'), 'ab');
  expect([rendered, form.renders, form.current().changes]).toEqual([['f250', 'f250'], 0, { f250: 'ab' }]);
});

it('tells a field of its saving, and of a conflict', async () => {
  const fields = {};
  const Probe = withEntityData((props) => void (fields[props.path] = props));
  const { current } = await mountForm(
    <>
      <Probe path="summary" />
      <Probe path="other" />
    </>,
  );
  const flags = (path) => ['changed', 'updating', 'updated'].filter((name) => fields[path][name]);
  await settle(() => (fields.summary.onChange('Mine'), current().refresh()));
  await api.reply(`GET ${URL}`, note(1, { summary: 'Theirs' }));
  expect(fields.summary.conflict).toEqual({ base: 'Note 1', theirs: 'Theirs', mine: 'Mine' });
  await click('Save');
  expect([flags('summary'), flags('other')]).toEqual([['changed', 'updating'], []]);
  await api.reply(`PATCH ${URL}`, {});
  expect([flags('summary'), flags('other')]).toEqual([['updated'], []]);
  await settle(() => fields.summary.onChange('Again'));
  expect(flags('summary')).toEqual(['changed']);
});

it('has written the draft when its onChange runs, so that can save', async () => {
  const app = createApp();
  await app.note();
  function Form() {
    const one = useEntity('note', { id: 1, parentId: 1 });
    return (
      <EntityData state={one} onChange={() => one.save()}>
        <StringInput path="summary" />
      </EntityData>
    );
  }
  app.render(<Form />);
  await userEvent.type(screen.getByRole('textbox'), '!');
  expect((await api.take(`PATCH ${URL}`)).body).toEqual({ summary: 'Note 1!' });
});

it("edits each row's own record in a list, in the order that then gives", async () => {
  const app = createApp();
  const onChange = jest.fn();
  function Table() {
    const notes = useEntityList('notes', { parentId: 1, load: true, then: (rows) => rows.reverse() });
    return (
      <EntityData state={notes} iterate onChange={onChange}>
        <StringInput path="summary" />
      </EntityData>
    );
  }
  app.render(<Table />);
  await api.reply('GET /boards/1/notes', [note(1), note(2)]);
  await userEvent.type(screen.getAllByRole('textbox')[0], '!');
  expect(screen.getAllByRole('textbox').map(({ value }) => value)).toEqual(['Note 2!', 'Note 1']);
  expect(app.client.entity('note', { id: 2, parentId: 1 }).changes).toEqual({ summary: 'Note 2!' });
  expect(onChange.mock.calls).toEqual([['0.summary', 'Note 2!', [note(2), note(1)]]]);
});

const zod = z.object({ summary: z.string().min(3), owner: z.object({ name: z.string() }) });
const json = {
  type: 'object',
  properties: { summary: { type: 'string', minLength: 3 }, owner: { type: 'object', required: ['name'] } },
};

describe.each([
  ['Zod', zod],
  ['an asynchronous Zod schema', zod.extend({ summary: z.string().refine(async (text) => text.length > 2) })],
  ['JSON Schema', jsonSchema(json)],
  ["JSON Schema on an app's own Ajv", jsonSchema({ ...json, $async: true }, new Ajv({ allErrors: true }))],
])('with %s', (_, schema) => {
  it('sends nothing, shows the errors, focuses the first, and checks those fields again as they change', async () => {
    const { current } = await mountForm(TWO, { owner: {} }, { schema });
    await retype('Summary', 'a');
    expect(errors()).toEqual([]);
    let result;
    await click('Save');
    await settle(() => (result = current().save()));
    expect(await result).toMatchObject({ ok: false, failure: { kind: 'invalid' } });
    expect([Object.keys(current().fieldErrors).sort(), errors().length, api.open]).toEqual([
      ['owner.name', 'summary'],
      2,
      [],
    ]);
    expect(input('Summary')).toHaveFocus();
    expect(input('Summary')).toBeInvalid();

    for (const [keys, count] of [
      ['b', 2],
      ['c', 1],
      ['{Backspace}', 2],
      ['c', 1],
    ]) {
      await userEvent.type(input('Summary'), keys);
      expect(errors()).toHaveLength(count);
    }
    await userEvent.type(input('Owner'), 'Ada');
    expect([errors(), reason()]).toEqual([[], '']);
    await click('Save');
    expect(api.open).toEqual([`PATCH ${URL}`]);
  });
});

it("keeps a server's error until its field is edited, shows the rest on the form as text, and blocks no save", async () => {
  await mountForm(TWO, { owner: { name: 'Ada' } }, { schema: zod });
  await userEvent.type(input('Owner'), '!');
  await click('Save');
  await api.reply(
    `PATCH ${URL}`,
    { errors: { 'owner.name': ['Unknown'], summary: ['<b>Taken</b>'], quota: ['Used up'] } },
    422,
  );
  expect([errors(), reason(), document.querySelector('b')]).toEqual([
    ['<b>Taken</b>', 'Unknown'],
    'quota: Used up',
    null,
  ]);
  expect(input('Summary')).toHaveFocus();
  await userEvent.type(input('Owner'), '?');
  expect([errors(), reason()]).toEqual([['<b>Taken</b>'], 'quota: Used up']);
  await click('Save');
  expect([errors(), reason(), api.open]).toEqual([[], '', [`PATCH ${URL}`]]);
});

it('leaves the error of a bare input, which cannot show it, in the reason', async () => {
  await mountForm(<StringInput path="summary" aria-label="Summary" />);
  await userEvent.type(input('Summary'), '!');
  await click('Save');
  await api.reply(`PATCH ${URL}`, { summary: ['Taken'] }, 422);
  expect(reason()).toBe('summary: Taken');
});

it('keeps the key, the focus and the error with a row, even among equal ones', async () => {
  let array;
  function Tasks() {
    array = useEntityArray('tasks');
    return (
      <EntityData path="tasks" iterate>
        <StringField path="text" label="Task" />
      </EntityData>
    );
  }
  const { current } = await mountForm(<Tasks />, {
    tasks: [{ text: 'a' }, { text: 'same' }, { text: 'same' }],
  });
  const rows = () => screen.getAllByLabelText('Task');
  const faulty = rows()[2];
  await settle(() => current().edit({ done: true }));
  await click('Save');
  await api.reply(`PATCH ${URL}`, { 'tasks[2].text': ['Twice'] }, 422);

  for (const [change, index] of [
    [() => array.move(2, 1), 1],
    [() => array.move(1, 0), 0],
    [() => array.move(0, -1), 0],
    [() => array.insert(0, { text: 'new' }), 1],
    [() => (array.append({ text: 'last' }), array.remove(0)), 0],
    [() => (array.remove(3), array.move(0, 2)), 2],
  ]) {
    await settle(change);
    expect([rows().indexOf(faulty), Object.keys(current().fieldErrors)]).toEqual([
      index,
      [`tasks.${index}.text`],
    ]);
    expect(faulty).toHaveFocus();
    expect(faulty).toHaveAccessibleDescription('Twice');
  }
  expect(current().changes).toEqual({ done: true });
  await settle(() => array.remove(2));
  expect([errors(), current().changes.tasks]).toEqual([[], [{ text: 'a' }, { text: 'same' }]]);
});

it('keeps the inputs of an array inside a row when that row moves', async () => {
  function Rows() {
    const { move } = useEntityArray('rows');
    return (
      <>
        <EntityData path="rows" iterate>
          <EntityData path="tags" iterate>
            {(tag) => <StringField path="" label={tag} />}
          </EntityData>
        </EntityData>
        <button type="button" onClick={() => move(0, 1)}>
          Move
        </button>
      </>
    );
  }
  await mountForm(<Rows />, { rows: [{ tags: ['a', 'b'] }, { tags: ['c'] }] });
  const before = ['c', 'a', 'b'].map((tag) => input(tag));
  await click('Move');
  expect(screen.getAllByRole('textbox').map((each) => before.indexOf(each))).toEqual([0, 1, 2]);
});
