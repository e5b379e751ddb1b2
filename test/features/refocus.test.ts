import { api, elapse, fakeTime, settle } from '../support/api';
import { createApp } from '../support/app';
import { fire, setVisibility } from '../support/page';

const URL = '/boards/1/notes/1';

beforeEach(fakeTime);

it.each([
  ['refetchOnFocus', 'focus', 'online'],
  ['refetchOnReconnect', 'online', 'focus'],
])('%s reloads stale entries on %s only', async (option, event, other) => {
  await createApp({ [option]: true, staleTime: 1000 }).note();
  await fire(window, event);
  await elapse(1000);
  await fire(window, other);
  expect(api.open).toEqual([]);
  await fire(window, event);
  expect(api.open).toEqual([`GET ${URL}`]);
});

it('takes a tab that shows again for a return, but not an input that gets the focus', async () => {
  await createApp({ refetchOnFocus: true }).note();
  await fire(document.body, 'focus');
  await setVisibility('hidden');
  expect(api.open).toEqual([]);
  await setVisibility('visible');
  expect(api.open).toEqual([`GET ${URL}`]);
});

it('loads nothing for an entry that has left', async () => {
  const one = await createApp({ refetchOnFocus: true }).note();
  await settle(one.unmount);
  await fire(window, 'focus');
  expect(api.open).toEqual([]);
});
