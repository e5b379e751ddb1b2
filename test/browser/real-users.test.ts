// What a browser does to a form by itself. Each test runs in the page, and again inside a shadow root.
import { deepEqual, equal } from 'node:assert/strict';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { afterEach, describe, test } from 'node:test';
import { buildApp } from './building';
import { eventually, field, press, see } from './example';
import { withBrowserFor } from './serving';

const { script, render } = buildApp('test/browser/real-users');
const errors = [];
let props, saves, isInShadow;

/** It trims, and refuses the body "Taken". */
const server = createServer(async (request, response) => {
  if (request.url === '/app.js') return response.end(script);
  if (request.method !== 'PATCH') {
    const main = `<main>${render(props)}</main>`;
    const content = isInShadow ? `<template shadowrootmode="open">${main}</template>` : main;
    response.setHeader('content-type', 'text/html; charset=utf-8');
    return response.end(`<!doctype html><div>${content}</div><script src="/app.js"></script>`);
  }
  const sent = await json(request);
  saves.push(sent);
  if (sent.body === 'Taken') return response.writeHead(422).end('{ "body": ["Is taken"] }');
  const note = props.notes[request.url.split('/').at(-1) - 1];
  for (const [name, value] of Object.entries(sent)) note[name] = value?.trim();
  response.end(JSON.stringify(note));
});
const browser = withBrowserFor(server);
afterEach(() => deepEqual(errors.splice(0), []));

const becomes = (page, status) => eventually(() => page.locator('output').first().textContent(), status);

for (const place of ['the page', 'a shadow root']) {
  async function open(mode, { ids = [1], beforeHydration } = {}) {
    const notes = ids.map((id) => ({ id, title: 'Shop', body: 'List', odd: ' 2024-05-01T10:00:00Z' }));
    [props, saves, isInShadow] = [{ notes, mode }, [], place !== 'the page'];
    const page = await browser.newPage();
    page.on('pageerror', (error) => errors.push(error.message));
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await beforeHydration?.(page);
    await page.evaluate(
      (given) => window.hydrate(given, document.querySelector('div').shadowRoot ?? document),
      props,
    );
    const isHydrated = (form) =>
      new Promise((resolve) =>
        requestIdleCallback(() => resolve(Object.keys(form).some((key) => key.startsWith('__react')))),
      );
    await eventually(() => page.locator('form').last().evaluate(isHydrated), true);
    return page;
  }

  describe(`in ${place}`, () => {
    test('takes only what was typed before hydration, and not what the browser made of a value', async () => {
      const page = await open('autosave', { beforeHydration: (it) => field(it, 'Title').fill('Early') });
      await eventually(() => saves, [{ title: 'Early' }]);
      await becomes(page, 'clean');
    });

    test('keeps the space just typed when autosave gets it back trimmed', async () => {
      const page = await open('autosave');
      await field(page, 'Title').fill('Buy ');
      await eventually(() => saves.length, 1);
      await becomes(page, 'clean');
      await page.keyboard.type('milk');
      equal(await field(page, 'Title').inputValue(), 'Buy milk');
    });

    test('focuses the refused field after a submit whose event was not passed on', async () => {
      const page = await open('submit');
      await field(page, 'Body').fill('Taken');
      await press(page, 'Save');
      await eventually(() => field(page, 'Body').evaluate((input) => input.matches(':focus')), true);
    });

    for (const mode of ['action', 'state']) {
      for (const button of ['Reset', 'Clear']) {
        test(`keeps a refused draft through React's reset (${mode}), and drops it for the user's (${button})`, async () => {
          const page = await open(mode);
          await page
            .locator('form')
            .evaluate((form) =>
              form.addEventListener('reset', () => (window.resets = (window.resets ?? 0) + 1)),
            );
          await field(page, 'Body').fill('Taken');
          await press(page, 'Save');
          await eventually(() => page.evaluate(() => window.resets), 1);
          await field(page, 'Body').press('Enter');
          await eventually(() => page.evaluate(() => window.resets), 2);
          await see(page, 'Is taken');
          equal(await field(page, 'Body').inputValue(), 'Taken');
          await press(page, button);
          await becomes(page, 'clean');
          equal(await field(page, 'Body').inputValue(), 'List');
        });
      }
    }

    test('delivers two large autosaves that leave together', async () => {
      const page = await open('slow', { ids: [1, 2] });
      for (const body of await field(page, 'Body').all()) await body.fill('a'.repeat(40_000));
      await page.evaluate(() => window.dispatchEvent(new Event('pagehide')));
      await eventually(() => saves.map(({ body }) => body.length), [40_000, 40_000]);
    });
  });
}
