// Compiled, never run. Each `@ts-expect-error` is something that must not compile.
import { expectTypeOf } from 'expect-type';
import { Component, createContext, createRef } from 'react';
import {
  type EntityListState,
  type EntityState,
  type Id,
  createClient,
  createSelectors,
  defineConfiguration,
  reflorp,
  typeOf,
  useEntity,
  useEntityList,
  useSuspenseEntity,
  useSuspenseEntityList,
} from 'reflorp';
import { EntityData, NumberField, StringField, withEntityData } from 'reflorp/forms';
import { z } from 'zod';

interface Board {
  id: number;
  title: string;
  pinned?: Note;
}
interface Note {
  id: number;
  summary: string;
  board?: Board;
  style: { color: string } | null;
  items: { text: string }[];
}

const configuration = defineConfiguration({
  entities: {
    board: { type: typeOf<Board>() },
    note: { parent: 'board', plural: 'notes', type: typeOf<Note>() },
    person: { plural: 'people', schema: z.object({ id: z.string(), age: z.number() }) },
    me: { singleton: true },
    trip: { sendParsed: true, schema: z.object({ stops: z.array(z.object({ at: z.coerce.date() })) }) },
  },
});

declare module 'reflorp' {
  interface Register {
    configuration: typeof configuration;
  }
}

export function useHooks() {
  const note = useEntity('note', {
    id: 1,
    parentId: '2',
    onUpdate: (saved) => expectTypeOf(saved).toEqualTypeOf<Note>(),
  });
  expectTypeOf(note.value).toEqualTypeOf<Note | null>();
  expectTypeOf(note.draft.value).toEqualTypeOf<Partial<Note>>();
  expectTypeOf(useEntityList('boards').value).toEqualTypeOf<Board[] | null>();
  expectTypeOf(
    useEntityList('people', { then: (people) => people.map(({ age }) => age) }).value,
  ).toEqualTypeOf<number[] | null>();
  expectTypeOf(useEntity('me').value).toEqualTypeOf<Record<string, unknown> | null>();
  expectTypeOf(useSuspenseEntity('board', { id: 1 }).value).toEqualTypeOf<Board>();
  expectTypeOf(useSuspenseEntityList('notes').value).toEqualTypeOf<Note[]>();
  useEntityList('notes', { query: {} as Pick<Note, 'summary'> & Board });
  note.edit({ summary: 'a' });
  note.set('style.color', 'red');
  note.set('items[0].text', 'a');
  note.set('board.pinned.board.pinned.items.3.text', 'a');
  note.reset('style.color');
  void note.save(
    (saved) => saved.summary,
    (message) => message.length,
  );
  void note.call(['likes', 1], {
    query: { a: 1 },
    optimistic: ({ summary }) => ({ summary: `${summary}!` }),
  });
  expectTypeOf(useEntityList('notes', { page: 2, path: 'feed' }).pageCount).toEqualTypeOf<number | null>();
  useEntity('note', { id: 1, query: { include: ['board'] } });

  // @ts-expect-error no such field
  void note.call('like', { optimistic: { likes: 1 } });
  // @ts-expect-error a record has no pages
  useEntity('note', { id: 1, page: 2 });
  // @ts-expect-error no such entity
  useEntity('nots');
  // @ts-expect-error a plural names a list
  useEntity('notes');
  // @ts-expect-error a singleton has no list
  useEntityList('mes');
  // @ts-expect-error no such option
  useEntity('note', { lod: true });
  // @ts-expect-error no such field
  note.edit({ title: 'a' });
  // @ts-expect-error the wrong type
  note.edit({ summary: 1 });
  // @ts-expect-error no such path
  note.set('style.colour', 'red');
  // @ts-expect-error no such path, far down
  note.set('board.pinned.board.summary', 'a');
  // @ts-expect-error the wrong type at a path
  note.set('items.0.text', 1);
  // @ts-expect-error no such path
  note.reset('sumary');
  // @ts-expect-error the wrong record
  useEntity('board', { id: 1, initialData: { id: 1 } });

  return (
    <form onSubmit={note.save}>
      <input name="summary" onChange={note.handleChange} />
      <button onClick={note.del} onBlur={note.reset} onFocus={note.refresh} />
      {note.rejected && note.error}
      {note.draft.rejected && note.draft.reason}
      <EntityData state={note}>
        <StringField path="summary" label="Summary" multiline rows={2} onChange={(text) => text?.length} />
        <EntityData path="items" iterate>
          {(item: Note['items'][0], index) => item.text + index}
        </EntityData>
        {/* @ts-expect-error a number field takes numbers */}
        <NumberField value="1" />
      </EntityData>
    </form>
  );
}

export async function outside() {
  const client = createClient({ configuration });
  expectTypeOf(await client.load('board', { id: 1 })).toEqualTypeOf<Board>();
  expectTypeOf(await client.load('notes', { parentId: 1, query: { done: true } })).toEqualTypeOf<Note[]>();
  expectTypeOf(createSelectors(configuration).selectList(client.store.getState(), 'boards')).toEqualTypeOf<
    Board[] | null
  >();
  // @ts-expect-error no such entity
  await client.invalidate('bords');
  // @ts-expect-error no such field
  client.receive('board', { summary: 'a' });
}

const withBoard = reflorp(({ id }: { id: Id }) => ({
  board: { id, load: true },
  notes: { parentId: id, then: (notes) => notes.map(({ summary }) => summary) },
  left: { entity: 'note', id: 1 },
}));

const Inline = withBoard(({ board, notes, left, id }) => {
  expectTypeOf(board.value).toEqualTypeOf<Board | null>();
  expectTypeOf(notes.value).toEqualTypeOf<string[] | null>();
  expectTypeOf(left.value).toEqualTypeOf<Note | null>();
  return id;
});

const Declared = withBoard(({ label }: { board: EntityState<Board>; label: string }) => label);

class Page extends Component<{ notes: EntityListState<Note, string[] | null>; label: string }> {
  static size = 1;
}
const Classy = withBoard(Page);
expectTypeOf(Classy.size).toBeNumber();

@reflorp(({ id }: { id: Id }) => ({ board: { id } }))
class Decorated extends Component<{ id: Id; board?: EntityState<Board> }> {}

export const uses = [
  <Inline id={1} />,
  <Declared id={1} label="a" />,
  <Classy id={1} label="a" ref={createRef<Page>()} />,
  <Decorated id={1} />,
  // @ts-expect-error the mapping needs an id
  <Inline />,
  // @ts-expect-error its own prop is missing
  <Declared id={1} />,
  // @ts-expect-error its own prop is missing
  <Classy id={1} />,
  // @ts-expect-error an injected prop is not its parent's to give
  <Declared id={1} label="a" board={null} />,
];

const Route = createContext(1);
reflorp((_, id) => ({ board: { id } }), { context: Route });
// @ts-expect-error no such entity
reflorp(() => ({ bord: { id: 1 } }));
// @ts-expect-error no such entity
reflorp(() => ({ left: { entity: 'bord' } }));
// @ts-expect-error no such option
reflorp(() => ({ board: { id: 1, lod: true } }));
// @ts-expect-error the entry gives a board
withBoard(({ board }: { board: EntityState<Note> }) => board.id);

const Rating = withEntityData(
  ({ max }: { value?: number; onChange: (value: number) => void; max: number }) => max,
);
export const rating = <Rating path="stars" max={5} />;
// @ts-expect-error its own prop is missing
export const noMax = <Rating path="stars" />;

export function useOwnOptions() {
  const trip = useEntity('trip', { id: 1, autosave: 500, schema: z.object({}) });
  expectTypeOf(trip.value).toEqualTypeOf<{ stops: { at: string }[] } | null>();
  useEntity('note', { create: true, defaults: { summary: 'New' } });
  // @ts-expect-error a summary is no number
  useEntity('note', { create: true, defaults: { summary: 1 } });
}

export function Files(
  state: EntityState<{ id: number; url: string | null; scans: { url: string }[] }>,
  file: File,
) {
  state.set('url', file);
  state.set('scans', [{ url: '/a' }, file]);
  state.edit({ scans: [{ url: file }] });
  // @ts-expect-error no server shows a file as a number
  state.set('id', file);
  expectTypeOf(state.progress).toEqualTypeOf<number | null>();
}
