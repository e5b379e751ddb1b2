// Starts the Firefox that is installed. Nothing is downloaded.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['firefox', 'firefox-esr'];

/** Options for Playwright's `launch`, with the browser in `FIREFOX` or else on the PATH. */
export function launchOptions() {
  const candidates = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const executablePath = process.env.FIREFOX ?? candidates.find((file) => existsSync(file));
  if (!executablePath) throw new Error('No Firefox was found. Install it, or set FIREFOX to its path.');
  return {
    executablePath,
    // This channel speaks WebDriver BiDi. Without it, Playwright needs its own patched build.
    // From 1.65 on, Playwright sends a command that Firefox 153 does not know, so package.json stays below that.
    channel: 'moz-firefox',
    // Firefox would fetch its settings from Mozilla, and heeds the preference only together with the variable.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
    firefoxUserPrefs: {
      'services.settings.server': 'data:,#remote-settings-dummy/v1',
      'network.captive-portal-service.enabled': false,
      'dom.push.connection.enabled': false,
      'browser.region.network.url': '',
    },
  };
}
