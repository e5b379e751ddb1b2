// Compiled, never run. Each `@ts-expect-error` is something that must not compile.
import { defineConfiguration, reflorp, typeOf, useEntity, useEntityList } from 'reflorp';
import { many, one } from 'reflorp/relations';

interface User {
  id: number;
  notes: Note[];
}
interface Note {
  id: number;
  assignee: User | null;
  watchers: User[];
}

export const configuration = defineConfiguration({
  getUrl: ({ url }) => url,
  request: { headers: () => ({}), fetch: (url, init) => fetch(url, init) },
  entities: {
    tag: { dialect: { readRecord: ({ body }) => body } },
    star: { relations: { on: one(['user', 'note'], { key: 'onId', typeKey: 'onType', none: 0 }) } },
    user: { type: typeOf<User>(), relations: { notes: many('note') } },
    note: {
      type: typeOf<Note>(),
      relations: { assignee: one('user', { key: 'assigneeId' }), watchers: many('user') },
    },
  },
});

declare module 'reflorp' {
  interface Register {
    configuration: typeof configuration;
  }
}

// @ts-expect-error no such entity
defineConfiguration({ entities: { note: { relations: { assignee: one('usr') } } } });

defineConfiguration({
  getUrl: ({ url }) => url,
  // @ts-expect-error no such entity, beside an inline function
  entities: { note: { relations: { assignee: one('usr') } } },
});
// @ts-expect-error no such entity among several
defineConfiguration({ entities: { note: { relations: { owner: one(['note', 'usr']) } } } });

export function useRelated(user: User) {
  const note = useEntity('note', { id: 1, include: ['watchers', 'assignee.notes.watchers'] });
  useEntityList('users', { include: ['notes.assignee'] });
  useEntityList('stars', { include: ['on.notes', 'on.watchers'] });
  note.edit({ assignee: 5, watchers: [1, user] });
  note.edit({ assignee: user });
  note.set('assignee', null);
  note.set('assignee.id', 5);

  // @ts-expect-error no such relation
  useEntity('note', { id: 1, include: ['asignee'] });
  // @ts-expect-error no such relation, further down
  useEntityList('notes', { include: ['assignee.watchers'] });
  // @ts-expect-error it has no relations
  useEntityList('tags', { include: ['notes'] });
  // @ts-expect-error the wrong kind of id
  note.edit({ assignee: 'five' });
}

export const withNote = reflorp(() => ({ note: { id: 1, include: ['assignee'] } }));
// @ts-expect-error no such relation
export const withWrongNote = reflorp(() => ({ note: { id: 1, include: ['asignee'] } }));
