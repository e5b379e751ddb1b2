import { many, one } from 'reflorp/relations';
import { api } from './api';
import { createApp } from './app';

export const user = (id, fields = {}) => ({ id, name: `User ${id}`, ...fields });

export const entitiesWith = ({ note = {}, user = {}, comment = {} } = {}) => ({
  user,
  tag: {},
  comment: { parent: 'note', relations: { author: one('user') }, ...comment },
  note: {
    relations: {
      assignee: one('user', { key: 'assigneeId' }),
      tags: many('tag', { key: 'tagIds' }),
      comments: many('comment'),
    },
    ...note,
  },
});

export const createRelatedApp = (entities?, options = {}, setUp?) =>
  createApp({ entities: entitiesWith(entities), ...options }, setUp);

/** Note 1, mounted and loaded. */
export async function loadNote(app, fields = {}, entry = {}) {
  const state = app.entity('note', { id: 1, load: true, ...entry });
  await api.reply('GET /notes/1', { id: 1, ...fields });
  return state;
}
