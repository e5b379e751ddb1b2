// Any input: the hook, `Control`, `handleChange`, and the choices among options.
import { fireEvent, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { useImperativeHandle, useState } from 'react';
import * as forms from 'reflorp/forms';
import { z } from 'zod';
import { api, settle } from '../support/api';
import { createApp } from '../support/app';
import { CREATE, click, errors, input, mountForm, retype, submit } from '../support/forms';

const {
  CheckboxGroupField,
  Control,
  DateField,
  EntityData,
  NumberField,
  RadioField,
  SelectField,
  fieldsOf,
  withEntityData,
} = forms;

describe('a control', () => {
  let field;
  const probe = (path, render = () => null) => (
    <Control path={path}>{(each) => render((field = each))}</Control>
  );

  it('has a name, inputProps and touched', async () => {
    const { current } = await mountForm(
      <EntityData path="owner">
        {probe('name', ({ inputProps }) => (
          <input aria-label="Name" {...inputProps} />
        ))}
      </EntityData>,
      { owner: { name: 'Ada' } },
    );
    await userEvent.type(input('Name'), '!');
    expect([input('Name').name, field.touched, current().changes]).toEqual([
      'owner.name',
      false,
      { owner: { name: 'Ada!' } },
    ]);
    await userEvent.tab();
    expect(field.touched).toBe(true);
    await click('Reset');
    expect([field.touched, input('Name').value]).toEqual([false, 'Ada']);
  });

  it.each([
    ['nothing', undefined, null],
    [
      'an object with toJSON',
      new (class Day {
        toJSON = () => '2030-01-02';
      })(),
      '2030-01-02',
    ],
    ["a kit's imitation of an event", { target: { name: 'summary', value: 'a' } }, 'a'],
    ['data with a target', { target: { value: 1 } }, { target: { value: 1 } }],
  ])('takes %s', async (_, given, summary) => {
    const { current } = await mountForm(probe('summary'));
    await settle(() => field.onChange(given));
    expect(current().changes).toEqual({ summary });
  });

  it('blocks the save for an invalid date, and clears nothing', async () => {
    const { current } = await mountForm(probe('summary'));
    await settle(() => field.onChange(new Date(NaN)));
    await click('Save');
    expect([field.error, current().changes, api.open]).toEqual([{ message: 'Enter a whole date.' }, {}, []]);
  });

  it("focuses an input inside its ref's element, and takes a switch for false", async () => {
    const fields = (
      <>
        <Control path="done">{({ ref }) => <button type="button" role="switch" ref={ref} />}</Control>
        <Control path="summary">
          {({ inputProps: { ref, ...rest } }) => (
            <div ref={ref}>
              <input aria-label="Summary" {...rest} />
            </div>
          )}
        </Control>
      </>
    );
    await mountForm(fields, null, { schema: z.object({ done: z.boolean(), summary: z.string() }) });
    await click('Save');
    expect(input('Summary')).toHaveFocus();
    expect(input('Summary')).toBeInvalid();
    await userEvent.keyboard('a');
    expect((await submit(CREATE)).body).toEqual({ summary: 'a', done: false });
  });

  it('focuses a handle that is no element', async () => {
    const focus = jest.fn();
    const Kit = ({ handle }) => useImperativeHandle(handle, () => ({ focus }), []);
    await mountForm(
      probe('summary', ({ ref }) => <Kit handle={ref} />),
      null,
      { schema: z.object({ summary: z.string() }) },
    );
    await click('Save');
    expect(focus).toHaveBeenCalledTimes(1);
  });

  it("leaves a wrapped input's own name and onBlur alone", async () => {
    const [Input, onBlur] = [jest.fn(() => null), () => undefined];
    const Wrapped = withEntityData(Input);
    await mountForm(<Wrapped path="summary" name="own" onBlur={onBlur} />);
    expect(Input.mock.lastCall[0]).toMatchObject({ name: 'own', onBlur });
    expect(Input.mock.lastCall[0]).not.toHaveProperty('inputProps');
  });

  it('is the same one in fieldsOf, as each field is', () => {
    const fields = Object.entries(fieldsOf());
    expect([fields.length, fields.filter(([name, each]) => forms[name] !== each)]).toEqual([15, []]);
  });
});

describe('a number', () => {
  it.each([
    ['en', '1,000', 1000],
    ['en', '-1,234,567.5', -1234567.5],
    ['de', '1.000,5', 1000.5],
    ['fr', '1 000,5', 1000.5],
    ['fr', '2.5', 2.5],
    ['de-CH', "1'000.5", 1000.5],
    ['en-IN', '1,00,000', 100000],
    ['ar-EG', '١٢٫٥', 12.5],
    [undefined, '0,125', 0.125],
  ])('in %s reads %s', async (locale, text, size) => {
    const { current } = await mountForm(<NumberField path="size" label="Size" locale={locale} />);
    await retype('Size', text);
    expect([current().changes, errors(), input('Size').value]).toEqual([{ size }, [], text]);
  });

  it.each([
    [undefined, '1,000'],
    ['en', '2,5'],
    ['de', '2.5'],
    ['en', '1,0000'],
  ])('in %s refuses %s, and keeps none of it', async (locale, text) => {
    const { current } = await mountForm(<NumberField path="size" label="Size" locale={locale} />, {
      size: 5,
    });
    await retype('Size', text);
    expect([current().changes, current().dirty, errors().length, input('Size').value]).toEqual([
      {},
      true,
      1,
      text,
    ]);
  });

  it("shows the locale's decimal mark", async () => {
    await mountForm(<NumberField path="size" label="Size" locale="de" />, { size: 1234.5 });
    expect(input('Size').value).toBe('1234,5');
  });

  it("goes back to its own row's value, and its error goes with the field", async () => {
    function Row() {
      const [isShown, show] = useState(true);
      return (
        <>
          {isShown && <NumberField path="rows.0.size" label="Size" />}
          <a onClick={() => show(false)}>Hide</a>
        </>
      );
    }
    const { current } = await mountForm(<Row />, { rows: [{ size: 1 }, { size: 2 }] });
    await settle(() => current().set('rows', [{ size: 2 }, { size: 1 }]));
    await retype('Size', '34x');
    await click('Save');
    await click('Hide');
    expect([current().fieldErrors, current().draft.rejected, current().changes]).toEqual([
      {},
      false,
      { rows: [{ size: 2 }, { size: 1 }] },
    ]);
  });
});

it("keeps a timestamp's time, also through clearing its date", async () => {
  const { current } = await mountForm(<DateField path="due" label="Due" />, { due: '2030-01-02 10:30:00' });
  for (const value of ['', '2030-02-03']) fireEvent.change(input('Due'), { target: { value } });
  expect(current().changes).toEqual({ due: '2030-02-03 10:30:00' });
});

describe('a select', () => {
  const shown = () => [...input('Pick').selectedOptions].map(({ text }) => text);
  const Options = () => ['a', 'b'].map((each) => <option key={each}>{each}</option>);

  it.each([
    [{ children: <Options /> }, 'b', ['b'], 2],
    [{ children: <Options /> }, 'gone', ['gone'], 3],
    [{ children: <Options /> }, null, [''], 3],
    [{ options: ['a', { value: null, label: 'None' }] }, null, ['None'], 2],
  ])('shows exactly its value', async (props, pick, texts, count) => {
    await mountForm(<SelectField path="pick" label="Pick" {...props} />, { pick });
    expect([shown(), input('Pick').length]).toEqual([texts, count]);
  });

  it('gives null for a null option', async () => {
    const { current } = await mountForm(
      <SelectField path="pick" label="Pick" options={['a', { value: null, label: 'None' }]} />,
      { pick: 'a' },
    );
    await userEvent.selectOptions(input('Pick'), 'None');
    expect(current().changes).toEqual({ pick: null });
  });

  it.each([{ options: ['a', 'b'] }, { children: <Options /> }])(
    'keeps a value that it does not offer, until that is deselected',
    async (props) => {
      const { current } = await mountForm(<SelectField path="pick" label="Pick" multiple {...props} />, {
        pick: [7, 'a'],
      });
      fireEvent.change(input('Pick'), { target: { value: 'b' } });
      expect([current().changes, shown()]).toEqual([{ pick: [7, 'b'] }, ['7', 'b']]);
      await userEvent.deselectOptions(input('Pick'), '7');
      expect(current().changes).toEqual({ pick: ['b'] });
    },
  );
});

it("has groups of radios and of checkboxes, in their options' types", async () => {
  const fields = (
    <>
      <RadioField
        path="done"
        label="Done"
        options={[
          { value: true, label: 'Yes' },
          { value: false, label: 'No' },
        ]}
      />
      <CheckboxGroupField path="days" label="Days" options={[1, 2]} />
    </>
  );
  const { current } = await mountForm(fields, { days: [9, 1] });
  for (const label of ['No', '2', '1']) await userEvent.click(input(label));
  expect([current().changes, input('9').checked]).toEqual([{ done: false, days: [9, 2] }, true]);
  await (await submit()).reply({ done: ['Say yes'] }, 422);
  expect(screen.getByRole('radiogroup', { name: 'Done' })).toHaveAccessibleDescription('Say yes');
  expect(input('No')).toHaveFocus();
});

it.each([
  ['checkbox', ['a', 'b'], ['a'], ['a', 'b']],
  ['checkbox', ['1', '2'], [1], [1, 2]],
  ['checkbox', ['a', 'b'], undefined, ['b']],
  ['checkbox', ['b'], false, true],
  ['radio', ['true', 'false'], true, false],
  ['radio', ['true', 'false'], undefined, false],
  ['radio', ['true', 'false'], 'true', 'false'],
  ['radio', ['1', '2'], 1, 2],
])('handleChange makes the last %s of %j, over %j, %j', async (type, values, pick, expected) => {
  const app = createApp();
  const note = await app.note({ pick });
  app.render(
    <form>
      {values.map((value) => (
        <input key={value} {...{ type, value }} name="pick" onChange={note.handleChange} />
      ))}
    </form>,
  );
  await userEvent.click(screen.getAllByRole(type).at(-1));
  expect(note.changes).toEqual({ pick: expected });
});

it("adds each native checkbox's value to what a control has by now", async () => {
  const boxes = ({ onChange }) =>
    ['a', 'b', 'c'].map((value) => <input key={value} type="checkbox" value={value} onChange={onChange} />);
  const form = await mountForm(<Control path="tags">{boxes}</Control>, { tags: ['a'] });
  for (const box of screen.getAllByRole('checkbox').slice(1)) await userEvent.click(box);
  expect(form.current().changes).toEqual({ tags: ['a', 'b', 'c'] });
});
