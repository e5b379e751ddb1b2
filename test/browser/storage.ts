// Looks into a page's storage, and fills it.
import { eventually } from './example';

/** The rows of an object store, as one text. */
export const stored = (page, store) =>
  page.evaluate(
    (name) =>
      new Promise((resolve) => {
        indexedDB.open('reflorp').onsuccess = ({ target: { result: database } }) => {
          database.transaction(name).objectStore(name).getAll().onsuccess = ({ target }) =>
            resolve(JSON.stringify(target.result));
          database.close();
        };
      }),
    store,
  );

export const isStored = (page, store, text) =>
  eventually(async () => (await stored(page, store)).includes(text), true);

/** Sets an input and reloads in the same task, so that no timer can run in between. */
export async function typeAndReload(page, label, text) {
  const reloaded = page.waitForEvent('load');
  await page.getByLabel(label, { exact: true }).evaluate((input, value) => {
    Object.getOwnPropertyDescriptor(Object.getPrototypeOf(input), 'value').set.call(input, value);
    input.dispatchEvent(new Event('input', { bubbles: true }));
    location.reload();
  }, text);
  await reloaded;
}

/** Leaves no room for one more character in `localStorage`. */
export const fillLocalStorage = (page) =>
  page.evaluate(() => {
    let filler = '';
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem('filler', filler + 'x'.repeat(size));
        filler += 'x'.repeat(size);
      } catch {
        // Half as much may still fit.
      }
    }
  });
