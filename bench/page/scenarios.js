// The scenarios, as they run in the page. `prepare` is not timed, and `sample` is.
import { createRoot } from 'react-dom/client';
import { PAGE_SIZE, idAt, installBackend } from './backend.js';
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
  let root, app;
  let count = 0;

  function restart(create = contender.createList) {
    root?.unmount();
    root = createRoot(container);
    app = create();
  }
  const show = (rows) =>
    time(
      () => root.render(app.element),
      () => rowCount() === rows,
    );

  async function fill(records) {
    for (let list = 0; list < records / 1000; list++) await app.preload(`list${list}`);
  }

  async function mount({ rows, cached = rows }) {
    restart();
    await fill(cached - rows);
    await show(rows);
  }

  const SCENARIOS = {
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
    load: { prepare: () => restart(), sample: ({ rows }) => show(rows) },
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
      prepare: () => app || (restart(contender.createForm), show(500)),
      sample() {
        const [input, text] = [byId('field250'), `Typed ${++count}`];
        const type = () => (
          setValue.call(input, text),
          input.dispatchEvent(new InputEvent('input', { bubbles: true }))
        );
        return time(type, () => input.dataset.value === text);
      },
    },
    heap: { prepare: () => app || restart(), sample: ({ cached }) => fill(cached) },
  };

  globalThis.bench = {
    async prepare(options) {
      if (!app) installBackend(options.rows ?? 0);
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
