import { findRefusal } from '../../src/core/conventions/refusals';

const entity = { name: 'note', plural: 'notes', idField: 'id', options: {} };

it.each([
  ['update', false, {}, { by: 'bareAnswer', value: true }],
  ['del', 'Error: locked', {}, { by: 'bareAnswer', value: true }],
  ['call', false, {}, undefined],
  ['update', { success: false }, {}, { by: 'errorKeys', value: true }],
  ['list', { code: 500, data: [] }, {}, { by: 'errorKeys', value: true }],
  ['single', { id: 1, status: 'failed' }, {}, { by: 'errorKeys', value: false }],
  ['update', { id: 1, status: 'failed' }, { status: 'failed' }, { by: 'errorKeys', value: false }],
  ['update', { id: 1, errors: ['Locked'] }, { title: 'New' }, { by: 'errorKeys', value: true }],
  ['update', { id: 1, title: 'New', error: 'Disk' }, { title: 'New' }, { by: 'errorKeys', value: false }],
  ['update', { id: 1, title: 'Old', error: 'Disk' }, { title: 'New' }, { by: 'errorKeys', value: true }],
  ['update', { id: 1, errors: [] }, {}, undefined],
])('reads a %s that is answered with %j after sending %j', (kind, body, sent, found) => {
  expect(findRefusal({ kind, entity, id: 1, sent, known: { id: 1 }, body, content: () => body })).toEqual(
    found,
  );
});
