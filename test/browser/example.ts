// Runs the example on a database of its own, and opens it in a browser.
import { deepEqual } from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, afterEach, before } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { isFirefox, launch } from './browsers';

export async function startExample() {
  const folder = mkdtempSync(join(tmpdir(), 'reflorp-'));
  const env = { ...process.env, PORT: '0', DATABASE: join(folder, 'test.sqlite') };
  const server = spawn(process.execPath, ['--import', 'tsx', 'example/server/main.ts'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.once('exit', () => server.kill());
  const [line] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  const [origin] = /http:\S+/.exec(`${line}`);
  const browser = await launch();
  const stop = async () => {
    await browser.close();
    server.kill();
    rmSync(folder, { recursive: true });
  };
  return { origin, browser, stop };
}

/** Sets the example up for a file of tests. A warning or an error in the page fails the test. */
export function withExample() {
  let example;
  const logs = [];
  before(async () => (example = await startExample()));
  after(() => example.stop());
  afterEach(async () => {
    for (const context of example.browser.contexts()) await context.close();
    deepEqual(logs.splice(0), []);
  });
  return {
    get origin() {
      return example.origin;
    },
    async open(path, options?) {
      const page = await (await example.browser.newContext(options)).newPage();
      page.setDefaultTimeout(15_000);
      page.on('pageerror', (error) => logs.push(error.message));
      page.on('console', (message) => {
        // Chromium itself logs each reply that is not 2xx, and Redux Toolkit its own slowness on a busy machine.
        const isNoise = /^Failed to load resource|InvariantMiddleware took/.test(message.text());
        if (/error|warning/.test(message.type()) && !isNoise) logs.push(message.text());
      });
      await page.goto(example.origin + path);
      return page;
    },
    /** Asks the API directly, as another user would. */
    async api(path, method = 'GET', body?) {
      const response = await fetch(`${example.origin}/api${path}`, {
        method,
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      });
      return response.json();
    },
  };
}

/** Waits until `read` gives what is expected. */
export async function eventually(read, expected) {
  for (let attempt = 0; ; attempt++) {
    try {
      return deepEqual(await read(), expected);
    } catch (error) {
      if (attempt === 300) throw error;
      await setTimeout(50);
    }
  }
}

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const field = (page, label) => page.getByLabel(label, { exact: true });
export const see = (page, text) => page.getByText(text).first().waitFor();

/** Replaces a field's text. In Firefox, Playwright's own `fill` sets the value in a way that React does not notice. */
export async function fill(input, text) {
  if (!isFirefox) return input.fill(text);
  await eventually(() => input.isEditable(), true);
  await input.evaluate((element, value) => {
    element.focus();
    Object.getOwnPropertyDescriptor(Object.getPrototypeOf(element), 'value').set.call(element, value);
    element.dispatchEvent(new Event('input', { bubbles: true }));
  }, text);
}

/** Makes the page reload what it shows, as it does when its tab gets the focus. */
export const refocus = (page) => page.evaluate(() => window.dispatchEvent(new Event('focus')));
