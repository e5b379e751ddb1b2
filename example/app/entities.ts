// The app's entities, declared once. Every name, record and path is typed from here.
import { defineConfiguration, typeOf } from 'reflorp';
import { english } from 'reflorp/messages';
import { outbox } from 'reflorp/outbox';
import { persist } from 'reflorp/persist';
import { many, one } from 'reflorp/relations';
import { uploadFirst } from 'reflorp/uploads';
import { z } from 'zod';

export const COLORS = ['blue', 'green', 'amber', 'rose'] as const;

export interface Board {
  id: number;
  title: string;
}

/** A user or a tag. It has no name while only its id is known. */
export interface Named {
  id: number;
  name?: string;
}

export interface Task {
  text: string | null;
  done: boolean;
}

export interface Note {
  id: number;
  boardId: number;
  version: number;
  summary: string;
  details: string | null;
  estimate: number | null;
  dueOn: string | null;
  color: (typeof COLORS)[number];
  done: boolean;
  /** Its URL. In a draft it may be the file that has been chosen. */
  image: string | null;
  checklist: Task[];
  assignee: Named | null;
  tags: Named[];
}

const required = (message: string) => z.string(message).trim().min(1, message);

export const configuration = defineConfiguration({
  baseUrl: '/api',
  messages: english,
  refetchOnFocus: true,
  plugins: [persist({ user: null }), outbox({ entities: ['board', 'note'] })],
  entities: {
    board: {
      plural: 'boards',
      type: typeOf<Board>(),
      schema: z.object({ title: required('Give the board a title.') }),
    },
    user: { type: typeOf<Named>(), idsParam: 'id', schema: z.object({ name: required('Enter a name.') }) },
    tag: { type: typeOf<Named>(), idsParam: 'id', schema: z.object({ name: required('Name the tag.') }) },
    note: {
      parent: 'board',
      plural: 'notes',
      shallow: true,
      type: typeOf<Note>(),
      defaults: { color: 'blue', done: false, checklist: [] },
      relations: { assignee: one('user', { key: 'assigneeId' }), tags: many('tag', { key: 'tagIds' }) },
      uploads: uploadFirst(async (file, { send }) => {
        const { body } = await send<{ url: string }>('/images', { method: 'PUT', body: file });
        return body.url;
      }),
      lock: { field: 'version' },
      schema: z.object({
        summary: required('Give the note a summary.'),
        estimate: z.number().min(0, 'An estimate cannot be negative.').nullish(),
        checklist: z.array(z.object({ text: required('Describe the task, or remove it.') })),
      }),
    },
  },
});

declare module 'reflorp' {
  interface Register {
    configuration: typeof configuration;
  }
}
