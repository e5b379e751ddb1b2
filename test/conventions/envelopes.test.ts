import {
  findRecord,
  findRecords,
  findSideLoaded,
  hasRecordFields,
  isJsonApiResource,
  isPointer,
  isReceipt,
  isStatusName,
} from '../../src/core/conventions/envelopes';

const note = { name: 'checkItem', plural: 'checkItems', idField: 'id' };

it.each([
  [{ id: 1, data: { id: 2 } }, ''],
  [{ checkItem: { id: 1 }, users: [] }, 'checkItem'],
  [{ check_item: { id: 1 } }, 'check_item'],
  [{ data: { theme: 'dark' }, meta: {} }, 'data'],
  [{ data: { theme: 'dark' }, name: 'Ann' }, ''],
])('finds the record in %j at "%s"', (body, by) => {
  expect(findRecord(body, note)).toEqual({ by, value: by ? body[by] : body });
});

it.each([
  [[], ''],
  [{ 'check-items': [] }, 'check-items'],
  [{ results: [], count: 0 }, 'results'],
  [{ data: [], items: [] }, undefined],
  [{ rows: [] }, undefined],
])('finds the rows in %j at %j', (body, by) => {
  expect(findRecords(body, note)?.by).toBe(by);
});

it.each([
  [{ data: [], users: [5] }, [5]],
  [{ id: 1, users: [5] }, undefined],
])('finds the side-loaded users in %j: %j', (body, users) => {
  expect(findSideLoaded(body, note, { name: 'user', plural: 'users', idField: 'id' })).toEqual(users);
});

it.each([
  [isReceipt, { ok: true, data: null }, true],
  [isReceipt, { ok: true, id: 1 }, false],
  [hasRecordFields, { ok: true, id: 1 }, false],
  [hasRecordFields, { id: 1, title: '' }, true],
  [isStatusName, 'Created', true],
  [isStatusName, 'Created 1', false],
  [isJsonApiResource, { type: 'notes', attributes: {} }, true],
  [isJsonApiResource, { type: 'notes' }, false],
  [isPointer, { type: 'notes', id: '1' }, true],
  [isPointer, { id: '1', title: '' }, false],
])('%p of %j is %s', (guess, value, expected) => {
  expect(guess(value, note)).toBe(expected);
});
