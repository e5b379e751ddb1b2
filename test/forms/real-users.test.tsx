// Inputs as people in other countries, on other systems and with other schemas use them.
import { fireEvent, render } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { Suspense, startTransition, useState } from 'react';
import {
  EntityData,
  NumberField,
  NumberInput,
  SelectField,
  StringField,
  useEntityArray,
} from 'reflorp/forms';
import * as v from 'valibot';
import * as yup from 'yup';
import { z } from 'zod';
import { api, settle } from '../support/api';
import { click, errors, input, mountForm, retype, submit } from '../support/forms';

it('gives a change to the record on screen while a transition to another one waits', async () => {
  const changes = [];
  const never = new Promise(() => undefined);
  const records = { 1: { data: { name: 'a', rows: [1] } }, 2: { data: { name: 'x', rows: [2] } } };
  function Slow({ id }) {
    if (id === 2) throw never;
  }
  function Add() {
    const { append } = useEntityArray('rows');
    return <button onClick={() => append(3)}>Add</button>;
  }
  function Page() {
    const [id, setId] = useState(1);
    return (
      <Suspense>
        <EntityData
          state={records[id]}
          onChange={(path, value, { name }) => changes.push([id, path, value, name])}
        >
          <StringField path="name" label="Name" onChange={(value) => changes.push([id, value])} />
          <Add />
        </EntityData>
        <Slow id={id} />
        <button onClick={() => startTransition(() => setId(2))}>Next</button>
      </Suspense>
    );
  }
  render(<Page />);
  await click('Next');
  await userEvent.type(input('Name'), 'b');
  await click('Add');
  expect(changes).toEqual([
    [1, 'name', 'ab', 'a'],
    [1, 'ab'],
    [1, 'rows', [1, 3], 'a'],
  ]);
  expect(input('Name')).toHaveValue('a');
});

it("takes Safari's Enter at the end of a composition for no Enter", () => {
  const onPressEnter = jest.fn();
  render(<StringField label="Name" onPressEnter={onPressEnter} />);
  fireEvent.keyDown(input('Name'), { key: 'Enter', keyCode: 229, isComposing: false });
  expect(onPressEnter).not.toHaveBeenCalled();
  fireEvent.keyDown(input('Name'), { key: 'Enter', keyCode: 13 });
  expect(onPressEnter).toHaveBeenCalledTimes(1);
});

describe('numbers', () => {
  it.each([
    [2.5e-7, undefined, '0.00000025'],
    [-1e-9, 'de', '-0,000000001'],
    [1.25e21, undefined, '1250000000000000000000'],
  ])('shows %d in plain digits', (value, locale, text) => {
    render(<NumberField label="Size" value={value} locale={locale} />);
    expect(input('Size')).toHaveValue(text);
  });

  it('adds a digit to a tiny number', async () => {
    await mountForm(<NumberField path="size" label="Size" />, { size: 2.5e-7 });
    await userEvent.type(input('Size'), '5');
    expect((await submit()).body).toEqual({ size: 2.55e-7 });
  });

  it('asks what "1.500" means where a point is no mark of the locale', async () => {
    await mountForm(<NumberField path="size" label="Size" locale="de-AT" />);
    await retype('Size', '1.500');
    expect(errors()).toEqual(['Enter 1500 or 1,500, without a point.']);
  });

  it('misreads no number in any locale', () => {
    const letters = [...'abcdefghijklmnopqrstuvwxyz'];
    const pairs = letters.flatMap((first) => letters.map((second) => first + second));
    const triples = pairs.flatMap((pair) => letters.map((third) => pair + third));
    const languages = Intl.NumberFormat.supportedLocalesOf([...pairs, ...triples]);
    // One locale for each way to spell a number.
    const spellings = new Map();
    const tags = languages.flatMap((language) => [
      language,
      ...(language.length === 2 ? pairs : []).map((region) => `${language}-${region}`),
    ]);
    for (const tag of tags) spellings.set(new Intl.NumberFormat(tag).format(-1234567.5), tag);
    expect(spellings.size).toBeGreaterThan(20);

    const wrong = [];
    const { rerender } = render(null);
    for (const locale of spellings.values()) {
      const read = (text) => {
        let result = 'error';
        rerender(
          <NumberInput
            key={locale + text}
            aria-label="Size"
            locale={locale}
            onChange={(value) => (result = value)}
          />,
        );
        fireEvent.change(input('Size'), { target: { value: text } });
        return result;
      };
      const format = new Intl.NumberFormat(locale);
      for (const value of [1500, 15_000, 1.5, 1.234, -0.25, -1234567.5])
        if (read(format.format(value)) !== value) wrong.push([locale, value]);
      for (const mark of '.,') {
        const allowed = format.format(1.5).includes(mark) ? [1.5] : [1500, 'error'];
        if (!allowed.includes(read(`1${mark}500`))) wrong.push([locale, mark]);
      }
    }
    expect(wrong).toEqual([]);
  });
});

describe('schemas', () => {
  afterEach(() => z.config(z.locales.en()));

  // Central Kurdish says only "Required" of a missing value, which names no type.
  it.each(Object.keys(z.locales).filter((name) => !['ckb', 'default'].includes(name)))(
    "shows the app's message for an untouched field, with Zod in %s",
    async (name) => {
      z.config(z.locales[name]());
      const schema = z.object({ title: z.string().min(1, 'Mine'), name: z.string('Also mine').min(3) });
      await mountForm(
        <>
          <StringField path="title" />
          <StringField path="name" />
        </>,
        null,
        { schema },
      );
      await click('Save');
      expect(errors()).toEqual(['Mine', 'Also mine']);
    },
  );

  const OPTIONAL = {
    Yup: yup.object({ size: yup.number().min(1), kind: yup.string().oneOf(['a']) }),
    Zod: z.object({ size: z.number().min(1).optional(), kind: z.enum(['a']).optional() }),
    Valibot: v.object({ size: v.optional(v.number()), kind: v.optional(v.picklist(['a'])) }),
  };
  const fields = (
    <>
      <NumberField path="size" label="Size" />
      <SelectField path="kind" label="Kind" options={['a']} placeholder="None" />
    </>
  );

  describe.each([false, true])('with sendParsed: %s', (sendParsed) => {
    it.each(Object.keys(OPTIONAL))(
      'clears an optional number and an optional choice under %s',
      async (name) => {
        await mountForm(fields, { size: 3, kind: 'a' }, { schema: OPTIONAL[name], sendParsed });
        await retype('Size', '');
        await userEvent.selectOptions(input('Kind'), 'None');
        expect((await submit()).body).toEqual({ size: null, kind: null });
      },
    );
  });

  it.each([
    ['Yup', yup.object({ size: yup.number().required('Enter a size') })],
    ['Zod', z.object({ size: z.number('Enter a size') })],
    ['Valibot', v.object({ size: v.number('Enter a size') })],
  ])('refuses a cleared number that %s requires', async (_, schema) => {
    await mountForm(fields, { size: 3 }, { schema });
    await retype('Size', '');
    await click('Save');
    await settle();
    expect([errors(), api.open]).toEqual([['Enter a size'], []]);
  });
});
