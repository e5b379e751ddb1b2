// Plugins as a contributor writes them, on the host alone.
import { readFileSync } from 'node:fs';
import { render } from '@testing-library/react';
import { StrictMode } from 'react';
import { Provider } from 'react-redux';
import { Container, createClient, useClient } from 'reflorp';
import { ModuleKind, transpile } from 'typescript';
import * as host from '../../src/core/host';
import { api, settle } from '../support/api';
import { createApp, createStore, entities, note } from '../support/app';

const ONE = '/boards/1/notes/1';

function pluginOfArchitecture() {
  const [, code] = /^\/\/ src\/device\/index.ts\n(.*?)^```/ms.exec(
    readFileSync('docs/architecture.md', 'utf8'),
  );
  const exports = {};
  new Function('exports', 'require', transpile(code, { module: ModuleKind.CommonJS }))(exports, () => host);
  return exports.device;
}

/** A plugin that notes in `log` what happens to it. */
const logging = (name, log) =>
  host.definePlugin({
    name,
    start(_, options) {
      log.push(`start ${name}`);
      return {
        hooks: {
          async aroundWrite(turn, next) {
            log.push(`${name} ${options().word}`);
            const beforeSend = (headers) => (headers.via = `${headers.via ?? ''}${name}`);
            const commit = await next(host.amendTurn(turn, { beforeSend }));
            log.push(`${name} back`);
            return commit;
          },
        },
        stop: () => log.push(`stop ${name}`),
      };
    },
  });

async function saveWith(client, summary = 'New') {
  const state = client.entity('note', { id: 1, parentId: 1 });
  await settle(() => (state.edit({ summary }), state.save()));
  return api.reply(`PATCH ${ONE}`, note(1, { summary }));
}

/** A `Container` whose configuration can be changed. */
function mountContainer(options) {
  const store = createStore();
  const page = {};
  const Probe = () => ((page.client = useClient()), null);
  const tree = (given) => (
    <StrictMode>
      <Provider store={store}>
        <Container configuration={{ entities, ...given }}>
          <Probe />
        </Container>
      </Provider>
    </StrictMode>
  );
  const { rerender, unmount } = render(tree(options));
  return Object.assign(page, {
    change: (given) => settle(() => rerender(tree(given))),
    unmount: () => settle(unmount),
  });
}

it('runs the plugin that the architecture shows, until its client is disposed of', async () => {
  const app = createApp({ plugins: [pluginOfArchitecture()({ name: 'Till 2' })] });
  await app.note();
  expect((await saveWith(app.client)).headers.get('x-device')).toBe('Till 2');
  await settle(() => window.dispatchEvent(new Event('online')));
  await api.reply(`GET ${ONE}`, note(1));

  app.client.dispose();
  await settle(() => window.dispatchEvent(new Event('online')));
  expect(api.open).toEqual([]);
  expect((await saveWith(app.client, 'Later')).headers.get('x-device')).toBeNull();
});

it('lets several plugins wrap a write, in the order of plugins', async () => {
  const log = [];
  const [a, b] = ['a', 'b'].map((name) => logging(name, log)({ word: 'out' }));
  const page = mountContainer({ plugins: [a, b] });
  expect((await saveWith(page.client)).headers.get('via')).toBe('ab');
  expect(log.splice(0)).toEqual(['start a', 'start b', 'a out', 'b out', 'b back', 'a back']);

  await page.change({ plugins: [b, a] });
  expect((await saveWith(page.client, 'Later')).headers.get('via')).toBe('ba');
  expect(log).toEqual(['b out', 'a out', 'a back', 'b back']);
});

it('keeps one instance under StrictMode, and gives it the latest options', async () => {
  const log = [];
  const plugin = logging('a', log);
  const page = mountContainer({ plugins: [plugin({ word: 'first' })] });
  await page.change({ plugins: [plugin({ word: 'second' })] });
  await saveWith(page.client);
  await page.unmount();
  expect(log).toEqual(['start a', 'a second', 'a back', 'stop a']);
});

it('stops a plugin that another has replaced, and takes its hooks out', async () => {
  const log = [];
  const page = mountContainer({ plugins: [logging('a', log)({})] });
  await page.change({ plugins: [logging('b', log)({})] });
  expect(log).toEqual(['start a', 'start b', 'stop a']);
  expect((await saveWith(page.client)).headers.get('via')).toBe('b');
});

it('has an instance for each backend', async () => {
  const log = [];
  const plugins = [logging('a', log)({})];
  const page = mountContainer({ plugins, baseUrl: '/one' });
  await page.change({ plugins, baseUrl: '/two' });
  expect(log).toEqual(['start a', 'start a', 'stop a']);
});

it('shares an instance among the clients of a store, until the last is disposed of', async () => {
  const [log, store] = [[], createStore()];
  const [first, second] = ['first', 'second'].map((word) =>
    createClient({ store, configuration: { entities, plugins: [logging('a', log)({ word })] } }),
  );
  second.dispose();
  second.dispose();
  await saveWith(first);
  expect(log.splice(0)).toEqual(['start a', 'a first', 'a back']);
  first.dispose();
  expect(log).toEqual(['stop a']);
});

it('stops the plugins that have started if a later one refuses its options', () => {
  const log = [];
  const check = () => {
    throw new Error('No');
  };
  const plugins = [logging('a', log)({}), host.definePlugin({ name: 'b', check, start: () => ({}) })({})];
  expect(() => createApp({ plugins })).toThrow('No');
  expect(log).toEqual(['start a', 'stop a']);
});
