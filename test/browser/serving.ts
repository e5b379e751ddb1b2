// A server of a test's own, and a browser, for as long as its file runs.
import { once } from 'node:events';
import { after, before } from 'node:test';
import { chromium } from 'playwright-core';
import { launchOptions } from '../support/chromium.js';

export function withBrowserFor(server) {
  let browser;
  before(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    browser = await chromium.launch(launchOptions());
  });
  after(async () => {
    await browser.close();
    server.close();
  });
  return { newPage: () => browser.newPage() };
}
