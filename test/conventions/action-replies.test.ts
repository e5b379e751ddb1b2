import { findOtherRecord } from '../../src/core/conventions/action-replies';

const entity = { name: 'board', plural: 'boards', idField: 'id' };
const known = { id: 1, title: 'Plans' };

it.each([
  [201, { location: '/api/boards/1.json' }, { id: 1 }, { by: 'locationHeader', value: false }],
  [200, { location: '/api/comments/1' }, known, { by: 'locationHeader', value: true }],
  [200, {}, { id: 1, board_id: 1 }, { by: 'foreignKey', value: true }],
  [200, {}, { id: 1, type: 'comment' }, { by: 'otherType', value: true }],
  [200, {}, { id: 1, type: 'Boards' }, undefined],
  [201, {}, { id: 1, text: 'Hi' }, { by: 'created', value: true }],
  [201, {}, known, undefined],
])('reads a %i with %j and %j', (status, headers, content, found) => {
  const reply = { status, headers: new Headers(headers), body: content };
  expect(findOtherRecord({ reply, entity, path: '/boards/1', content, known })).toEqual(found);
});
