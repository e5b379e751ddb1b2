// TanStack Query, with each reply written into the cache by hand.
import * as guide from './tanstack.jsx';

const changeList = (client, change) => client.setQueryData(['notes'], change);

export const createApp = () =>
  guide.createApp({
    onCreated: (client, note) => changeList(client, (notes) => [...notes, note]),
    onDeleted: (client, _, id) => changeList(client, (notes) => notes.filter((note) => note.id !== id)),
    onSaved(client, saved) {
      client.setQueryData(['notes', saved.id], saved);
      changeList(client, (notes) => notes.map((note) => (note.id === saved.id ? saved : note)));
    },
  });
