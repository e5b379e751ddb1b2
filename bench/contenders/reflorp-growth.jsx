// Work whose cost must follow its size. Each case sets itself up for a size, and returns the step that is timed.
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { Container, createClient, useEntity } from 'reflorp';
import { rails } from 'reflorp/dialects';
import { EntityData, StringField } from 'reflorp/forms';
import { many, one } from 'reflorp/relations';
import { z } from 'zod';

const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const tasks = (count) => range(count, (index) => ({ id: index + 1, label: `Task ${index}` }));

function clientFor(entities, answer, shared) {
  const fetch = async (url, init) => Response.json(...[answer(url, init)].flat());
  return createClient({ configuration: { entities, request: { fetch }, ...shared } });
}

let root;

/** Shows a form for record 1, and returns a function that gives its state. */
function showForm(client, name, paths, children) {
  let state;
  function Form() {
    state = useEntity(name, { id: 1 });
    return (
      <EntityData state={state}>
        {state.draft.reason}
        {paths.map((path) => (
          <StringField key={path} path={path} />
        ))}
        {children}
      </EntityData>
    );
  }
  root?.unmount();
  root = createRoot(document.createElement('div'));
  flushSync(() =>
    root.render(
      <Container client={client}>
        <Form />
      </Container>,
    ),
  );
  return () => state;
}

/** 134 records that all point at each other, through `size` relations. */
async function showCycles(size) {
  const relations = Object.fromEntries(range(size, (index) => [`to${index}`, one('node')]));
  const rows = range(134, (id) => ({
    id,
    name: '',
    ...Object.fromEntries(range(size, (index) => [`to${index}`, (id * 7 + index * 11 + 1) % 134])),
  }));
  const client = clientFor({ node: { relations } }, () => [rows]);
  await client.load('nodes');
  return { client, form: showForm(client, 'node', ['name']) };
}

const times = (count, step) => () => range(count, (index) => flushSync(() => step(index)));

async function showRefused(size, paths) {
  const errors = Object.fromEntries(range(size, (index) => [`tasks.${index}.label`, ['is wrong']]));
  const client = clientFor({ note: {} }, (_, { method }) =>
    method === 'GET' ? { id: 1, tasks: tasks(size) } : [{ errors }, { status: 422 }],
  );
  await client.load('note', { id: 1 });
  const form = showForm(client, 'note', paths);
  form().set('tasks.0.label', 'Changed');
  await form().save();
  return form;
}

export const growth = {
  async cyclesKeystroke(size) {
    const { form } = await showCycles(size);
    return times(20, (index) => form().set('name', `${index}`));
  },
  async cyclesPush(size) {
    const { client } = await showCycles(size);
    return times(20, (index) => client.receive('node', { id: index, name: 'Pushed' }));
  },
  async refusedKeystroke(size) {
    const form = await showRefused(
      size,
      range(size / 10, (index) => `tasks.${index}`),
    );
    return times(1, () => form().set('tasks.1.label', 'Typed'));
  },
  async refusedReorder(size) {
    const form = await showRefused(size, []);
    return times(1, () =>
      form().set(
        'tasks',
        form()
          .draft.value.tasks.map((task) => ({ ...task, done: true }))
          .reverse(),
      ),
    );
  },
  async schemaKeystroke(size) {
    const schema = z.object({ tasks: z.array(z.object({ label: z.string().min(1) })) });
    const client = clientFor({ note: { schema } }, () => ({ id: 1, tasks: tasks(size) }));
    await client.load('note', { id: 1 });
    const form = showForm(
      client,
      'note',
      range(size / 10, (index) => `tasks.${index}.label`),
    );
    form().set(
      'tasks',
      range(size, () => ({ label: '' })),
    );
    await form().save();
    return times(1, () => form().set('tasks.1.label', 'Typed'));
  },
  async manyEdits(size) {
    const textsOf = (text) => Object.fromEntries(range(size, (index) => [`key${index}`, text]));
    const client = clientFor({ note: {} }, (_, { body }) => ({
      id: 1,
      texts: textsOf(body ? 'New' : 'Old'),
    }));
    await client.load('note', { id: 1 });
    const form = showForm(
      client,
      'note',
      range(size / 10, (index) => `texts.key${index}`),
    );
    return async () => {
      form().set('texts', textsOf('New'));
      if (!(await form().save()).ok) throw new Error('The save has failed.');
    };
  },
  parallelLoads(size) {
    const client = clientFor({ note: {} }, (url) => ({ id: Number(url.slice(7)) }));
    return () => Promise.all(range(size, (id) => client.load('note', { id })));
  },
  async nestedArrays(size) {
    const rows = range(size, (id) => ({ id, tags: ['a'] }));
    const client = clientFor({ note: {} }, () => ({ id: 1, tasks: rows }));
    await client.load('note', { id: 1 });
    const nested = (
      <EntityData path="tasks" iterate>
        <EntityData path="tags" iterate>
          <StringField path="" />
        </EntityData>
      </EntityData>
    );
    showForm(client, 'note', []);
    return () => showForm(client, 'note', [], nested);
  },
  async collect(size) {
    const rowsAt = (url) => [range(20, (index) => ({ id: `${url}-${index}` }))];
    const client = clientFor({ note: {} }, rowsAt, { gcTime: 3_600_000 });
    for (let list = 0; list < size; list++) await client.load('notes', { query: { list } });
    return async () => {
      const { now } = Date;
      Date.now = () => now() + 3_700_000;
      runLongTimers();
      Date.now = now;
      if (client.dehydrate().records.flat().length) throw new Error('Not all was collected.');
    };
  },
  async nestedSave(size) {
    const note = { id: 1, tasks: tasks(size) };
    const client = clientFor({ note: {} }, () => note, { dialect: rails({ nested: ['tasks'] }) });
    await client.load('note', { id: 1 });
    note.tasks = note.tasks.slice(1).map((task) => ({ ...task, label: `${task.label}, changed` }));
    client.entity('note', { id: 1 }).set('tasks', note.tasks);
    return async () => {
      if (!(await client.entity('note', { id: 1 }).save()).ok) throw new Error('The save has failed.');
    };
  },
  chain(size) {
    const notes = range(size, (index) => ({ id: index + 1, next: index + 2 }));
    const client = clientFor({ note: { relations: { next: one('note') } } }, () => ({
      note: notes[0],
      notes,
    }));
    return () => client.load('note', { id: 1 });
  },
  /** Each round creates a note, fails to include its tag, and deletes it. Nothing of that may stay in memory. */
  async mixed(size) {
    let lastId = 0;
    function answer(url, { method }) {
      if (url.startsWith('/tags')) return [{}, { status: 404 }];
      const id = method === 'POST' ? ++lastId : Number(url.slice(7));
      return { id, tag: id };
    }
    const entities = { tag: {}, note: { optimistic: true, relations: { tag: one('tag') } } };
    const client = clientFor(entities, answer, { gcTime: 0, retry: 0 });
    async function play(count) {
      for (let done = 0; done < count; done += 4) {
        const { id } = (await client.entity('note', { create: true }).save()).value;
        await client.load('note', { id, include: ['tag'] });
        if (!(await client.entity('note', { id }).del()).ok) throw new Error('The delete has failed.');
      }
      await new Promise((resolve) => setTimeout(resolve, 2000));
    }
    // What the browser compiles on the way is no leak.
    await play(4000);
    return () => play(size);
  },
  include(size) {
    const entities = { tag: {}, note: { relations: { tags: many('tag') } } };
    const answer = (url) =>
      url === '/notes/1' ? { id: 1, tags: range(size, (id) => id) } : { id: Number(url.slice(6)) };
    const client = clientFor(entities, answer);
    return () => client.load('note', { id: 1, include: ['tags'] });
  },
};

// `collect` cannot wait an hour, so it runs the long timers itself.
const longTimers = new Map();
const [start, stop] = [setTimeout, clearTimeout];
globalThis.setTimeout = (callback, delay, ...others) => {
  const id = start(callback, delay, ...others);
  if (delay > 1_000_000) longTimers.set(id, callback);
  return id;
};
globalThis.clearTimeout = (id) => (longTimers.delete(id), stop(id));
function runLongTimers() {
  for (const [id, callback] of [...longTimers]) {
    clearTimeout(id);
    callback();
  }
}
