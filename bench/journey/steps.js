// The journey, as it runs in the page. Each step lasts from the user's action until the right screen has been painted.
import { createRoot } from 'react-dom/client';

const byId = (id) => document.getElementById(id);
const titles = () => [...document.querySelectorAll('li a')].map((link) => link.textContent);

function type(id, text) {
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(byId(id), text);
  byId(id).dispatchEvent(new InputEvent('input', { bubbles: true }));
}

export function expose(createApp) {
  const start = () => createRoot(document.querySelector('main')).render(createApp());
  const STEPS = {
    list: [start, () => titles().length === 50],
    open: [() => byId('open-3').click(), () => byId('body')?.value.startsWith('Body 3')],
    save: [
      () => (type('title', 'Edited'), byId('save').click()),
      () => document.querySelector('h1').textContent === 'Edited',
    ],
    back: [() => byId('back').click(), () => titles().includes('Edited')],
    create: [() => (type('new', 'Added'), byId('add').click()), () => titles().includes('Added')],
    delete: [() => byId('delete-5').click(), () => titles().length === 50],
    reload: [start, () => titles().includes('Added') && titles().length === 50],
  };
  globalThis.takeStep = async (name) => {
    const [action, isRight] = STEPS[name];
    const from = performance.now();
    action();
    // An input's value is no mutation, so the screen is looked at in each frame.
    do {
      if (performance.now() - from > 10_000) throw new Error(`The screen never came right after "${name}".`);
      await new Promise(requestAnimationFrame);
    } while (!isRight());
    // A timer that is set in a frame runs after that frame's paint.
    await new Promise((resolve) => setTimeout(resolve));
    return performance.now() - from;
  };
}
