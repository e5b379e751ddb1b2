// What every contender shows. Only the way to the data differs.
import { useState } from 'react';

export const send = async (path, method = 'GET', body) => {
  const headers = body && { 'content-type': 'application/json' };
  const response = await fetch(`/api${path}`, { method, headers, body: JSON.stringify(body) });
  return response.status === 204 ? null : response.json();
};

/** Shows the list, or the note that the user has opened. */
export function Pages({ List, Note }) {
  const [id, open] = useState();
  return id ? <Note id={id} back={() => open()} /> : <List open={open} />;
}

export const drawList = ({ notes = [], open, remove, onSubmit, input }) => (
  <>
    <form onSubmit={onSubmit}>
      <input id="new" {...input} />
      <button id="add">Add</button>
    </form>
    <ul>
      {notes?.map(({ id, title }) => (
        <li key={id}>
          <a id={`open-${id}`} onClick={() => open(id)}>
            {title}
          </a>
          <button id={`delete-${id}`} onClick={() => remove(id)}>
            Delete
          </button>
        </li>
      ))}
    </ul>
  </>
);

export const drawNote = ({ note, back, onSubmit, title, body }) => (
  <form onSubmit={onSubmit}>
    <a id="back" onClick={back}>
      Back
    </a>
    <h1>{note.title}</h1>
    <input id="title" {...title} />
    <textarea id="body" {...body} />
    <button id="save">Save</button>
  </form>
);
