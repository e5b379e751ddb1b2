import { fireEvent, render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { createRef } from 'react';
import {
  BooleanField,
  DateField,
  EntityData,
  Field,
  NumberField,
  SelectField,
  StringField,
} from 'reflorp/forms';
import { api, settle } from '../support/api';
import { note } from '../support/app';
import { URL, click, input, mountForm, retype } from '../support/forms';

it('edits each kind of value, and marks it as changed', async () => {
  const { current } = await mountForm(
    <>
      <StringField path="summary" label="Summary" />
      <NumberField path="size" label="Size" />
      <BooleanField path="done" label="Done" />
      <DateField path="due" label="Due" />
      <SelectField path="rank" label="Rank" options={[1, { value: 2, label: 'Two' }]} />
      <SelectField path="tags" label="Tags" multiple>
        <option>a</option>
        <option>b</option>
      </SelectField>
    </>,
    { due: '2030-01-02T23:30:00-10:00' },
  );
  expect([input('Due').value, input('Rank').value, document.querySelector('[data-changed]')]).toEqual([
    '2030-01-02',
    '',
    null,
  ]);
  await userEvent.type(input('Summary'), '!');
  await userEvent.type(input('Size'), '0');
  await userEvent.click(input('Done'));
  fireEvent.change(input('Due'), { target: { value: '2030-02-03' } });
  await userEvent.selectOptions(input('Rank'), 'Two');
  await userEvent.selectOptions(input('Tags'), ['a', 'b']);
  expect(current().changes).toEqual({
    summary: 'Note 1!',
    size: 0,
    done: true,
    due: '2030-02-03T23:30:00-10:00',
    rank: 2,
    tags: ['a', 'b'],
  });
  expect(
    document.querySelectorAll('.reflorp-field[data-changed] > .reflorp-input[data-changed]'),
  ).toHaveLength(6);
  await click('Reset');
  expect([input('Summary').value, input('Size').value, input('Done').checked]).toEqual(['Note 1', '', false]);
});

it('sends a cleared field as cleared', async () => {
  await mountForm(
    <>
      <StringField path="summary" label="Summary" />
      <StringField path="text" label="Text" allowEmpty multiline />
      <NumberField path="size" label="Size" />
      <DateField path="due" label="Due" />
      <SelectField path="color" label="Colour" placeholder="None" options={['red']} />
    </>,
    { text: 'x', size: 1, due: '2030-01-02', color: 'red' },
  );
  for (const label of ['Summary', 'Text', 'Size', 'Due']) await retype(label, '');
  await userEvent.selectOptions(input('Colour'), 'None');
  await click('Save');
  expect((await api.take(`PATCH ${URL}`)).body).toEqual({
    summary: null,
    text: '',
    size: null,
    due: null,
    color: null,
  });
});

describe('a number', () => {
  const mount = () => mountForm(<NumberField path="size" label="Size" />, { size: 5 });

  it.each([
    ['2.', 2],
    ['2.03', 2.03],
    ['2,03', 2.03],
    ['-.5', -0.5],
    ['-0', 0],
  ])('keeps %s on screen, as %d', async (text, size) => {
    const { current } = await mount();
    await retype('Size', text);
    expect([input('Size').value, current().changes, screen.queryByRole('alert')]).toEqual([
      text,
      { size },
      null,
    ]);
  });

  it.each(['-', '5x', '99999999999999999999'])(
    'keeps %s as an error, also through a reload, and blocks the save',
    async (text) => {
      const { current } = await mount();
      await retype('Size', text);
      await settle(() => (current().reset('summary'), current().refresh()));
      await api.reply(`GET ${URL}`, note(1, { size: 6 }));
      await click('Save');
      expect([input('Size').value, api.open, Object.keys(current().fieldErrors)]).toEqual([
        text,
        [],
        ['size'],
      ]);
      expect(input('Size')).toHaveAccessibleDescription(/^Enter a/);
      expect(input('Size')).toHaveFocus();
      await retype('Size', '7');
      await click('Save');
      expect((await api.take(`PATCH ${URL}`)).body).toEqual({ size: 7 });
    },
  );

  it('drops such text at a reset', async () => {
    await mount();
    await userEvent.type(input('Size'), 'x');
    await click('Reset');
    expect([input('Size').value, screen.queryByRole('alert')]).toEqual(['5', null]);
  });

  it('stops a form that has no record, and tells onError', async () => {
    const onError = jest.fn();
    render(
      <EntityData data={{ size: 5 }} onError={onError}>
        <NumberField path="size" label="Size" />
      </EntityData>,
    );
    await userEvent.type(input('Size'), 'x');
    expect([input('Size').value, input('Size').checkValidity()]).toEqual(['5x', false]);
    await userEvent.keyboard('{Backspace}');
    expect([input('Size').checkValidity(), onError.mock.calls.map(([, error]) => error)]).toEqual([
      true,
      [{ message: 'Enter a number.' }, undefined],
    ]);
  });
});

it('has a counter, onPressEnter, a ref and native attributes', async () => {
  const [ref, onPressEnter, onKeyDown] = [createRef(), jest.fn(), jest.fn()];
  const field = (
    <StringField
      path="summary"
      label="Summary"
      maxLength={7}
      placeholder="Say"
      className="wide"
      {...{ ref, onPressEnter, onKeyDown }}
    />
  );
  render(<EntityData data={{ summary: 'abc' }}>{field}</EntityData>);
  await userEvent.type(input('Summary'), '{Enter}');
  fireEvent.keyDown(input('Summary'), { key: 'Enter', isComposing: true });
  expect([onPressEnter.mock.calls.length, onKeyDown.mock.calls.length, ref.current]).toEqual([
    1,
    2,
    input('Summary'),
  ]);
  expect(ref.current).toMatchObject({
    name: 'summary',
    maxLength: 7,
    placeholder: 'Say',
    className: 'reflorp-input reflorp-string wide',
  });
  expect(ref.current).toHaveAccessibleDescription('3/7');
});

it("frames an app's own input", () => {
  render(
    <Field label="Stars" htmlFor="stars" error={{ message: 'Few' }}>
      <input id="stars" aria-describedby="stars-error" />
    </Field>,
  );
  expect(input('Stars')).toHaveAccessibleDescription('Few');
});
