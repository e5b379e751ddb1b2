// Which request the inspector files a load under.
import { inspect } from 'reflorp/devtools';
import { one } from 'reflorp/relations';
import { backend, drain, goOffline, goOnline, openBoard, run, save } from '../outbox/backend';
import { LIST, ONE } from '../persist/tabs';
import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';

const DONE = `GET ${LIST}?done=true`;

/** Gives the requests since it was last asked, each as `line <- the line that has led to it`. */
function causesOf(client) {
  const [lines, causes] = [new Map(), []];
  inspect(client, ({ type, id, method, url, causedBy, byOtherTab }) => {
    if (type !== 'request') return;
    lines.set(id, `${method} ${url}`);
    causes.push(
      [lines.get(id), byOtherTab ? 'another tab' : lines.get(causedBy)].filter(Boolean).join(' <- '),
    );
  });
  return () => causes.splice(0);
}

/** A tab with a filtered list, in which the user has marked note 1 as done. */
async function openAfterWrite(options?) {
  const tab = await openBoard(options);
  tab.notes({ query: { done: true } });
  await drain();
  const causes = causesOf(tab.client);
  await save(tab.at(1), { done: true });
  expect(causes()).toContain(`${DONE} <- PATCH ${ONE}`);
  return Object.assign(tab, { causes });
}

it.each([
  [`PATCH ${LIST}/2`, (tab) => save(tab.at(2), { summary: 'Late' })],
  [`POST ${LIST}`, (tab) => save(tab.fresh(), { summary: 'Late' })],
  [`DELETE ${LIST}/2`, (tab) => run(() => tab.at(2).del())],
])('files the reloads after a replayed %s under that write', async (line, write) => {
  const tab = await openAfterWrite({ note: { touches: ['board'] } });
  tab.entity('board', { id: 1, load: true });
  await drain();
  goOffline();
  await write(tab);
  tab.causes();
  await goOnline();
  expect(tab.causes().slice(-3)).toEqual([line, `${DONE} <- ${line}`, `GET /boards/1 <- ${line}`]);
});

it("files the reload after another tab's write as another tab's", async () => {
  const tab = await openAfterWrite();
  const other = await openBoard();
  backend.on(`POST ${LIST}/archive`, () => ({}));
  await run(() => other.rows.call('archive'));
  await drain(400);
  expect(tab.causes().sort()).toEqual([`GET ${LIST} <- another tab`, `${DONE} <- another tab`]);
});

describe('with replies that end together', () => {
  beforeEach(() => api.serve(() => undefined));
  const entities = {
    board: {},
    user: {},
    note: { parent: 'board', relations: { owner: one('user', { key: 'ownerId' }) } },
  };

  it('files each related record under the reply that has named it', async () => {
    const app = createApp({ entities }, { strict: false });
    const causes = causesOf(app.client);
    for (const id of [1, 2]) app.entity('note', { id, parentId: 1, load: true, include: ['owner'] });
    const requests = [await api.take(`GET ${ONE}`), await api.take(`GET ${LIST}/2`)];
    await settle(() =>
      requests.forEach((each, at) => each.release(Response.json(note(at + 1, { ownerId: at + 7 })))),
    );
    expect(causes().slice(2)).toEqual([`GET /users/7 <- GET ${ONE}`, `GET /users/8 <- GET ${LIST}/2`]);
  });

  it('files it under no request if its entry has mounted after that reply', async () => {
    const app = createApp({ entities }, { strict: false });
    const causes = causesOf(app.client);
    await app.note({ ownerId: 7 });
    app.entity('note', { id: 1, parentId: 1, include: ['owner'] });
    await settle();
    expect(causes()).toEqual([`GET ${ONE}`, 'GET /users/7']);
  });
});
