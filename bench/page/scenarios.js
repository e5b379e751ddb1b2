// The scenarios, as they run in the page. `prepare` is not timed, and `sample` is.
import { createRoot } from 'react-dom/client';
import { PAGE_SIZE, USERS, idAt, installBackend, setOnline, userIdAt } from './backend.js';
import { diskAtRest, written } from './disk.js';
import { renders } from './view.jsx';

const container = document.body.appendChild(document.createElement('div'));
// Layout and paint cost every contender the same, and would only blur the differences.
container.hidden = true;
const byId = (id) => document.getElementById(id);
const rowCount = () => container.firstChild?.childElementCount;
const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set;

const nextTask = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(0);
  });

/** Milliseconds from `action` until the DOM passes `isDone`. It fails if the DOM never does. */
function time(action, isDone) {
  return new Promise((resolve, reject) => {
    const timeout = setTimeout(() => reject(new Error('The DOM never showed the result.')), 60_000);
    const observer = new MutationObserver(() => {
      if (!isDone()) return;
      resolve(performance.now() - start);
      observer.disconnect();
      clearTimeout(timeout);
    });
    observer.observe(container, { subtree: true, childList: true, characterData: true, attributes: true });
    const start = performance.now();
    action();
  });
}

export function expose(contender) {
  let root, app, step;
  let count = 0;

  function restart(options, create = contender.createList) {
    root?.unmount();
    root = createRoot(container);
    app = create(options);
  }
  const show = (rows) =>
    time(
      () => root.render(app.element),
      () => rowCount() === rows,
    );

  async function fill(records) {
    for (let list = 1; list <= records / 1000; list++) await app.preload(list);
  }

  async function mount(options) {
    const { rows, cached = rows } = options;
    restart(options);
    await fill(cached - rows);
    await show(rows);
  }

  function type(input, text) {
    const action = () => {
      setValue.call(input, text);
      input.dispatchEvent(new InputEvent('input', { bubbles: true }));
    };
    return time(action, () => input.dataset.value === text);
  }

  async function mountForm(options) {
    const { cached = 0, edited = 0, fields = 500 } = options;
    restart(options, contender.createForm);
    await fill(cached);
    await show(fields);
    for (let index = 0; index < edited; index++) await type(container.firstChild.children[index], 'Edited');
    if (options.isStored) await diskAtRest();
  }

  const waitFor = (size, action) => time(action, () => container.textContent === `${size}`);

  /** Starts a user with an empty outbox, and cuts the network. */
  async function startOffline() {
    setOnline(true);
    restart({ user: ++count });
    await app.preload();
    await waitFor(0, () => root.render(app.element));
    setOnline(false);
    // Otherwise the first saves would all go out, and fail.
    await app.preload(1).catch(() => undefined);
  }

  /** Half of the writes are creates, and half are updates. */
  const queueWrites = ({ size }) =>
    waitFor(size, () => {
      for (let index = 0; index < size; index++) app[index % 2 ? 'create' : 'update'](idAt(index));
    });

  const SCENARIOS = {
    'outbox-queue': {
      prepare: startOffline,
      sample: queueWrites,
    },
    'outbox-restore': {
      prepare: async (options) => app || (await startOffline(), queueWrites(options)),
      sample: ({ size }) => (restart({ user: count }), waitFor(size, () => root.render(app.element))),
    },
    'outbox-replay': {
      prepare: async (options) => (await startOffline(), queueWrites(options)),
      sample: () => waitFor(0, () => (setOnline(true), dispatchEvent(new Event('online')))),
    },
    save: {
      prepare: (options) => app || mount(options),
      sample({ rows }) {
        const [id, title] = [idAt((++count * 37) % rows), `Renamed ${count}`];
        return time(
          () => app.save(id, { title }),
          () => byId(id).textContent === title,
        );
      },
    },
    rename: {
      prepare: (options) => app || mount(options),
      sample({ rows }) {
        const [index, name] = [++count % USERS, `Renamed ${count}`];
        const shown = Array.from({ length: rows / USERS }, (_, turn) => byId(idAt(turn * USERS + index)));
        return time(
          () => app.rename(userIdAt(index), { name }),
          () => shown.every(({ title }) => title === name),
        );
      },
    },
    load: { prepare: restart, sample: ({ rows }) => show(rows) },
    append: {
      prepare: mount,
      sample: ({ rows }) =>
        time(
          () => app.more(),
          () => rowCount() === rows + PAGE_SIZE,
        ),
    },
    unrelated: {
      prepare: (options) => app || mount(options),
      async sample({ rows }) {
        const start = performance.now();
        app.store.dispatch({ type: 'tick' });
        await nextTask();
        const elapsed = performance.now() - start;
        if (rowCount() !== rows || app.store.getState().ticks !== ++count)
          throw new Error('The action went wrong.');
        return elapsed;
      },
    },
    keystroke: {
      prepare: (options) => app || mountForm(options),
      sample: () => type(container.firstChild.lastChild, `Typed ${++count}`),
    },
    written: {
      prepare: mountForm,
      async sample() {
        Object.assign(written, { bytes: 0, isCounting: true });
        await type(container.firstChild.lastChild, 'a');
        await diskAtRest();
        return written.bytes / 1000;
      },
    },
    // The first page fills the disk. Each later one starts from that, with a network that never answers.
    warm: {
      async prepare(options) {
        if (sessionStorage.getItem('isFilled'))
          return void (globalThis.fetch = () => new Promise(() => undefined));
        await mount({ ...options, cached: options.cached + options.rows });
        await diskAtRest();
        sessionStorage.setItem('isFilled', 'yes');
      },
      sample: (options) =>
        app
          ? 0
          : time(
              () => (restart(options), root.render(app.element)),
              () => rowCount() === options.rows,
            ),
    },
    bulk: {
      prepare: (options) => (restart(options), app.preload()),
      async sample({ kind, rows, size }) {
        const start = performance.now();
        const results = await Promise.all(Array.from({ length: size }, (_, index) => app[kind](idAt(index))));
        const elapsed = performance.now() - start;
        const expected = { create: size, repeat: size, push: size, update: rows, delete: 0 }[kind];
        if (results.some((result) => result?.ok === false) || app.count() !== expected)
          throw new Error(`Not each ${kind} has worked.`);
        return elapsed;
      },
    },
    growth: {
      prepare: async ({ kind, size }) => (step = await contender.growth[kind](size)),
      async sample() {
        const start = performance.now();
        await step();
        return performance.now() - start;
      },
    },
    leftover: {
      prepare: (options) => SCENARIOS.growth.prepare(options),
      sample: () => step(),
    },
    heap: { prepare: (options) => app || restart(options), sample: ({ cached }) => fill(cached) },
  };

  globalThis.bench = {
    async prepare(options) {
      if (!app) installBackend(options);
      await SCENARIOS[options.scenario].prepare(options);
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 10)));
    },
    async run(options) {
      const latencies = [];
      Object.assign(renders, { owner: 0, rows: 0 });
      for (let index = 0; index < options.batch; index++) {
        latencies.push(await SCENARIOS[options.scenario].sample(options));
        await nextTask();
      }
      return { latencies, owner: renders.owner / options.batch, rows: renders.rows / options.batch };
    },
  };
}
