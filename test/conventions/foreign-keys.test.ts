import {
  areOtherIds,
  fieldShownFor,
  findParentId,
  namesEntity,
  typeLike,
} from '../../src/core/conventions/foreign-keys';

const note = { name: 'checkItem', plural: 'checkItems', idField: 'id' };

it.each([
  [{ checkItemId: 1 }, undefined, false, 1],
  [{ check_item_id: null }, undefined, false, null],
  [{ checkItemId: 1, owner: { id: 2 } }, 'owner', false, 2],
  [{ checkItem: 'Milk' }, undefined, false, undefined],
  [{ checkItem: 'a1' }, undefined, true, 'a1'],
  [{ relationships: { checkItem: { data: { id: '3' } } } }, undefined, false, '3'],
])('finds the parent in %j, with the parentField %s and a relation %s', (record, field, isRelation, id) => {
  expect(findParentId(record, note, field, isRelation)).toBe(id);
});

it.each([
  [fieldShownFor, ['assignee_id'], 'assignee'],
  [fieldShownFor, ['_id'], '_id'],
  [namesEntity, ['Shop::CHECK_ITEMS', ['checkItems']], true],
  [namesEntity, ['item', ['checkItem']], false],
  [typeLike, ['USERS', { name: 'user' }, note], 'CHECK_ITEMS'],
  [typeLike, ['User', { name: 'user' }, note], 'CheckItem'],
  [areOtherIds, ['1', '2'], true],
  [areOtherIds, ['1', 'plans'], false],
])('%p of %j is %j', (guess, args, expected) => {
  expect(guess(...args)).toBe(expected);
});
