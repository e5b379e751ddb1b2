// The browser that the tests run in: Chromium, or Firefox if `TEST_BROWSER` says so.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, firefox } from 'playwright-core';
import { launchOptions as chromiumOptions } from '../support/chromium.js';
import { launchOptions as firefoxOptions } from '../support/firefox.js';

export const isFirefox = process.env.TEST_BROWSER === 'firefox';

/** The options of a test that needs more than Playwright can do in Firefox, such as Chromium's own protocol. */
export const onlyChromium = { skip: isFirefox && 'only in Chromium' };

const browserType = isFirefox ? firefox : chromium;
const launchOptions = isFirefox ? firefoxOptions : chromiumOptions;

export const launch = (options?) => browserType.launch({ ...launchOptions(), ...options });

/** A profile on disk, for as long as a test runs. Gives the function that starts a browser on it. */
export function profileFor(test) {
  const folder = mkdtempSync(join(tmpdir(), 'reflorp-profile-'));
  let context;
  test.after(async () => {
    await context?.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  return async () => (context = await browserType.launchPersistentContext(folder, launchOptions()));
}

/** Ends all processes of a Chromium at once, so that none of them can write what it has in memory. */
export async function kill(context) {
  const cdp = await context.browser().newBrowserCDPSession();
  const { processInfo } = await cdp.send('SystemInfo.getProcessInfo');
  for (const { id } of processInfo.reverse()) process.kill(id, 'SIGKILL');
  await context.close();
}
