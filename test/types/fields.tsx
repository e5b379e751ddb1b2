// Compiled, never run. Each `@ts-expect-error` is something that must not compile.
import { expectTypeOf } from 'expect-type';
import type { EntityState } from 'reflorp';
import { type EntityField, fieldsOf, withEntityData } from 'reflorp/forms';

interface Owner {
  id: number;
  name: string;
  trips: Trip[];
}
interface Trip {
  title: string;
  days?: number | null;
  done: boolean;
  color: 'red' | 'blue';
  tags: string[];
  owner: Owner | null;
  stops: { city: string }[];
  extra: unknown;
}

const {
  BooleanField,
  CheckboxGroupField,
  Control,
  DateField,
  NumberField,
  RadioField,
  SelectField,
  StringField,
  useEntityArray,
  useEntityField,
} = fieldsOf<Trip>();
const Tag = fieldsOf<string>();
declare const index: number;
declare const computed: string;
declare const trip: EntityState<Trip>;

export const fields = [
  <StringField path="title" label="Title" multiline />,
  <StringField path="owner.trips.0.owner.trips[1].owner.name" />,
  <StringField path={`stops.${index}.city`} />,
  <StringField path={computed} />,
  <NumberField path="days" locale="de" />,
  <NumberField path="extra.anything" />,
  <BooleanField path="done" />,
  <SelectField path="owner" options={[1, { value: null, label: 'Nobody' }]} />,
  <RadioField path="color" options={['red', 'blue']} />,
  <CheckboxGroupField path="tags" options={['a']} />,
  <Tag.StringField path="" />,
  <Control path="title">
    {({ value, inputProps }) => <input {...inputProps} title={value?.trim()} />}
  </Control>,
  <Control path="title">{({ inputProps }) => <textarea {...inputProps} />}</Control>,
  <Control path="done">
    {({ ref, value, onChange }) => <input ref={ref} checked={value} onChange={onChange} />}
  </Control>,
  <form action={trip.save} onSubmit={trip.save} />,
  // @ts-expect-error a misspelt path
  <StringField path="titel" />,
  // @ts-expect-error a misspelt path, deep down
  <StringField path="owner.trips.0.titel" />,
  // @ts-expect-error a title is no number
  <NumberField path="title" />,
  // @ts-expect-error days are no text
  <StringField path="days" />,
  // @ts-expect-error days are no date
  <DateField path="days" />,
  // @ts-expect-error a title is no boolean
  <BooleanField path="title" />,
  // @ts-expect-error a title is no array
  <CheckboxGroupField path="title" options={[]} />,
  // @ts-expect-error a misspelt path
  <Control path="titel">{() => null}</Control>,
  // @ts-expect-error a prop that the field does not have
  <StringField path="title" locale="de" />,
];

export async function useChecked() {
  const days = useEntityField('days');
  expectTypeOf(days.value).toEqualTypeOf<number | null | undefined>();
  // @ts-expect-error days are no text
  days.onChange('2');
  // A kit gives a plain string for a choice.
  useEntityField('color').onChange(computed);
  useEntityField('title').onChange({ toJSON: () => '2030-01-02' });
  useEntityArray('stops').append({ city: 'Oslo' });
  // @ts-expect-error a stop has a city
  useEntityArray('stops').append({});
  // @ts-expect-error a title is no array
  useEntityArray('title');
  // @ts-expect-error a misspelt path
  useEntityField('titel');

  expectTypeOf(await trip.validate(['title', 'stops.0.city'])).toBeBoolean();
  // @ts-expect-error a misspelt path beside a sound one
  await trip.validate(['title', 'titel']);
  expectTypeOf((await trip.save()).ok).toBeBoolean();
  expectTypeOf<Awaited<ReturnType<typeof trip.save>>>().toHaveProperty('ok');
}

// An input's own `name` is not one of the binding's props.
const Named = withEntityData(({ name }: EntityField<string> & { name: string }) => name);
export const named = <Named path="title" name="own" />;
