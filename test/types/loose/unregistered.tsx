// Without a registered configuration any name compiles, and fields are `unknown`. Decorators are the legacy ones.
import { expectTypeOf } from 'expect-type';
import { Component } from 'react';
import { type EntityState, type Fields, createClient, reflorp, useEntity, useEntityList } from 'reflorp';

export async function useLoosely() {
  const note = useEntity('note', { id: 1 });
  expectTypeOf(note.value).toEqualTypeOf<Fields | null>();
  expectTypeOf(useEntityList('notes').value).toEqualTypeOf<Fields[] | null>();
  note.edit({ anything: 1 });
  note.set('any.path[0]', true);
  const client = createClient({ configuration: { entities: { note: {} } } });
  expectTypeOf((await client.load('notes', { query: { a: 1 } })).length).toBeNumber();
  expectTypeOf((await client.load('note', { id: 1 })).summary).toBeUnknown();
}

const Page = reflorp(({ id }) => ({
  board: { id, load: true },
  notes: { parentId: id, then: (notes) => notes.sort((a, b) => Number(a.rank) - Number(b.rank)) },
}))(({ board, notes }) => (
  <button onClick={notes.more} onBlur={board.save}>
    {String(board.value?.title)} {notes.value?.length}
  </button>
));

@reflorp(({ id }) => ({ board: { id } }))
class Decorated extends Component<{ id: number; board?: EntityState }> {}

export const uses = [<Page />, <Decorated id={1} />];
