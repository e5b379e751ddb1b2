import { render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { Component, createRef, useContext } from 'react';
import {
  EntityData,
  EntityDataContext,
  EntityState,
  StringInput,
  useEntityField,
  withEntityData,
} from 'reflorp/forms';

const user = {
  name: 'Ada',
  company: { name: 'Acme' },
  item: 'one',
  items: [{ name: 'a' }, { name: 'b' }],
  tags: ['x'],
};

/** A bound input that keeps the props of its last render. */
function createProbe() {
  const probe = { props: undefined, Input: withEntityData((props) => void (probe.props = props)) };
  return probe;
}

it('gives each level its own view of an event, and stops at a root', () => {
  const probe = createProbe();
  const [outside, outer, inner, own] = [jest.fn(), jest.fn(), jest.fn(), jest.fn()];
  render(
    <EntityData data={{}} onChange={outside} onError={outside}>
      <EntityData source={user} onChange={outer} onError={outer}>
        <EntityData path="company" onChange={inner} onError={inner}>
          <probe.Input path="name" onChange={own} onError={own} />
        </EntityData>
      </EntityData>
    </EntityData>,
  );
  const error = { message: 'Bad' };
  probe.props.onChange('New');
  probe.props.onError(error);
  expect(probe.props.value).toBe('Acme');
  expect(own.mock.calls).toEqual([['New'], [error]]);
  expect(inner.mock.calls).toEqual([
    ['name', 'New', user.company],
    ['name', error, user.company],
  ]);
  expect(outer.mock.calls).toEqual([
    ['company.name', 'New', user],
    ['company.name', error, user],
  ]);
  expect(outside).not.toHaveBeenCalled();
});

it('iterates, with events relative to the array and to the element', async () => {
  const [onChange, onElementChange] = [jest.fn(), jest.fn()];
  render(
    <EntityData data={user} path="items" iterate onChange={onChange} onElementChange={onElementChange}>
      {(item, index) => <StringInput path="name" aria-label={`${index}: ${item.name}`} />}
    </EntityData>,
  );
  await userEvent.type(screen.getByLabelText('1: b'), '!');
  expect(onChange.mock.calls).toEqual([['1.name', 'b!', user.items]]);
  expect(onElementChange.mock.calls).toEqual([['name', 'b!', user.items[1]]]);
});

it.each([[undefined], [({ name }) => name]])(
  "keeps a row's element when the data is reordered (iterateKey: %s)",
  (iterateKey) => {
    const list = (data) => (
      <EntityData data={data} iterate iterateKey={iterateKey}>
        <StringInput path="name" />
      </EntityData>
    );
    const { rerender } = render(list(user.items));
    const before = screen.getAllByRole('textbox');
    rerender(list([{ name: 'b' }, { name: 'a' }]));
    expect(screen.getAllByRole('textbox').map((input) => before.indexOf(input))).toEqual([1, 0]);
    rerender(list(undefined));
    expect(screen.queryByRole('textbox')).toBeNull();
  },
);

it('re-roots the metadata, for fields and for the context', () => {
  const state = {
    ...EntityState.stage('items[1].name', 'B', EntityState.load(user)),
    loadedAt: '2030-01-01T00:00:00.000Z',
    pathMode: { 'items.1': 'edit', item: 'other' },
    pathError: {
      'items.1': { message: 'Row' },
      'items.1.name': { message: 'Name' },
      'item.x': { message: 'Not mine' },
    },
    pathLoading: { 'items.0': true },
    pathUpdating: { 'items.1': true },
  };
  const [contexts, fields] = [[], []];
  class Row extends Component {
    static contextType = EntityDataContext;
    render = () => void contexts.push({ ...this.context });
  }
  const Name = () => void fields.push(useEntityField('name'));
  render(
    <EntityData state={state}>
      <EntityData path="items" iterate>
        <Row />
        <Name />
      </EntityData>
    </EntityData>,
  );
  expect(contexts[0]).toMatchObject({
    mode: undefined,
    error: undefined,
    loading: true,
    updating: false,
    pathError: {},
  });
  expect(contexts[1]).toEqual({
    data: { name: 'B' }, mode: 'edit', error: { message: 'Row' }, loading: false, updating: true, loadedAt: state.loadedAt,
    pathChange: { name: 'B' }, pathInitial: { name: 'b' }, pathError: { name: { message: 'Name' } },
    pathMode: {}, pathLoading: {}, pathUpdating: {}, onChange: expect.any(Function), onError: expect.any(Function),
  }); // prettier-ignore
  expect(fields[0]).toMatchObject({ value: 'a', changed: false, loading: true, mode: undefined });
  expect(fields[1]).toMatchObject({
    value: 'B',
    changed: true,
    updating: true,
    mode: 'edit',
    error: { message: 'Name' },
    loadedAt: state.loadedAt,
  });
});

it("keeps a context's consumer up to date, and takes its changes", async () => {
  const onChange = jest.fn();
  function Name() {
    const context = useContext(EntityDataContext);
    return <button onClick={() => context.onChange('name', 'Eve')}>{context.data.name}</button>;
  }
  const child = <Name />;
  const { rerender } = render(<EntityData data={user}>{child}</EntityData>);
  rerender(
    <EntityData data={{ name: 'Bea' }} onChange={onChange}>
      {child}
    </EntityData>,
  );
  await userEvent.click(screen.getByText('Bea'));
  expect(onChange.mock.calls).toEqual([['name', 'Eve', { name: 'Bea' }]]);
});

it.each([
  [{ path: 'name', value: 0, source: { name: 'Own' } }, 0],
  [{ path: 'name', value: '' }, ''],
  [{ path: 'name', value: false }, false],
  [{ path: 'name', source: { name: 'Own' } }, 'Own'],
  [{ path: 'name', data: { name: 'Own' } }, 'Own'],
  [{ path: 'tags[0]' }, 'x'],
  [{ path: '' }, user],
  [{}, undefined],
])('takes the value of an input with %j', (props, value) => {
  const probe = createProbe();
  render(
    <EntityData data={user}>
      <probe.Input {...props} />
    </EntityData>,
  );
  expect(probe.props.value).toEqual(value);
});

it('leaves an input without a path alone, and binds an array of strings with the empty path', async () => {
  const [onChange, own] = [jest.fn(), jest.fn()];
  render(
    <EntityData data={user} onChange={onChange}>
      <StringInput aria-label="Search" onChange={own} />
      <EntityData path="tags" iterate>
        <StringInput path="" aria-label="Tag" />
      </EntityData>
    </EntityData>,
  );
  await userEvent.type(screen.getByLabelText('Search'), 'ab');
  await userEvent.type(screen.getByLabelText('Tag'), 'y');
  expect([own.mock.calls, onChange.mock.calls]).toEqual([[['a'], ['ab']], [['tags.0', 'xy', user]]]);
});

it("does not take its parent's data for a state that is not there yet", () => {
  render(
    <EntityData data={user}>
      <EntityData state={undefined}>{(data) => `${data}`}</EntityData>
    </EntityData>,
  );
  expect(document.body).toHaveTextContent('undefined');
});

it('passes refs and statics through withEntityData', () => {
  class Stars extends Component {
    static max = 5;
    render = () => null;
  }
  const [Rating, ref] = [withEntityData(Stars), createRef()];
  render(<Rating ref={ref} />);
  expect([ref.current instanceof Stars, Rating.max, Rating.displayName]).toEqual([
    true,
    5,
    'withEntityData(Stars)',
  ]);
});
