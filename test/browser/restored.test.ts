// Stored drafts in a page that the server has rendered, and in one that returns from the back/forward cache.
import { deepEqual, equal } from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, afterEach, before, test } from 'node:test';
import { chromium } from 'playwright-core';
import { launchOptions } from '../support/chromium.js';
import { buildApp } from './building';
import { eventually, field, press } from './example';

const { script, render } = buildApp('test/browser/restored');
const props = { note: { id: 1, title: 'Saved' } };
const server = createServer(({ url }, response) => {
  if (url === '/app.js') return response.end(script);
  response.setHeader('content-type', 'text/html; charset=utf-8');
  response.end(
    `<!doctype html><link rel="icon" href="data:,"><main>${render(props)}</main><script src="/app.js"></script>`,
  );
});
const logs = [];
let browser;

before(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  browser = await chromium.launch({
    ...launchOptions(),
    ignoreDefaultArgs: ['--disable-back-forward-cache'],
  });
});
after(async () => {
  await browser.close();
  server.close();
});
afterEach(() => deepEqual(logs.splice(0), []));

async function visit(page, path, beforeHydration?) {
  await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
  await beforeHydration?.();
  await page.evaluate((given) => window.hydrate(given), props);
  await page.waitForFunction(() => Object.keys(document.querySelector('input')).length > 0);
}

async function typed(text) {
  const page = await browser.newPage();
  page.on('pageerror', (error) => logs.push(error.message));
  page.on('console', (message) => /warning|error/.test(message.type()) && logs.push(message.text()));
  await visit(page, '/');
  await field(page, 'Title').fill(text);
  await shows(page, text);
  return page;
}

// Playwright's locators do not follow a page out of the back/forward cache.
const shows = async (page, text) => {
  const cdp = await page.context().newCDPSession(page);
  const read = () =>
    cdp.send('Runtime.evaluate', {
      expression: `[window.mark, document.querySelector('output').textContent].join('')`,
    });
  await eventually(async () => (await read()).result.value, text);
};

test("hydrates with the server's record, and then shows the stored draft", async () => {
  const page = await typed('Half');
  await visit(page, '/', async () => {
    // The journal is removed once the draft has been read.
    await page.waitForFunction(
      () =>
        !Object.keys(localStorage).join().includes('journal') &&
        new Promise((resolve) => setTimeout(resolve, 200, true)),
    );
    equal(await page.locator('output').textContent(), 'Saved');
  });
  await shows(page, 'Half');
});

for (const [change, act, expected] of [
  ['an edit', (page) => field(page, 'Title').fill('Later'), 'Later'],
  ['a logout', (page) => press(page, 'Log out'), ''],
]) {
  test(`returns from the back/forward cache, and catches up with ${change}`, async () => {
    const page = await typed('Half');
    // A page with an open transaction is not cached. The journal is removed once that is complete.
    await page.waitForFunction(
      () =>
        !Object.keys(localStorage).join().includes('journal') &&
        new Promise((resolve) => setTimeout(resolve, 400, true)),
    );
    await page.evaluate(() => (window.mark = 'cached: '));
    await visit(page, '/other');
    await shows(page, 'Half');
    await act(page);
    await page.evaluate(() => history.back());
    await shows(page, `cached: ${expected}`);
  });
}
