import { idCandidates, pagingIn, pointedAtBy } from '../../src/core/conventions/openapi/suspects';
import {
  isBesideRecord,
  isBesideRows,
  isRowsKey,
  recordKeys,
} from '../../src/core/conventions/openapi/wrappers';

it.each([
  [idCandidates, 'workItem', expect.arrayContaining(['_id', 'workItemId', 'work_item_id'])],
  [pointedAtBy, 'assigneeId', { name: 'assignee', isMany: false }],
  [pointedAtBy, 'tag_ids', { name: 'tag', isMany: true }],
  [pointedAtBy, 'valid', undefined],
  [pagingIn, ['q', 'skip', 'take'], { offset: 'skip', limit: 'take' }],
  [pagingIn, ['pagination[page]', 'pagination[pageSize]'], { page: 'pagination[page]', limit: 'pagination[pageSize]' }],
  [pagingIn, ['limit'], undefined],
  [recordKeys, ['work', 'item'], expect.arrayContaining(['data', 'work_item', 'workItem'])],
  [isBesideRecord, 'statusCode', true],
  [isBesideRecord, 'title', false],
  [isRowsKey, 'results', true],
  [isRowsKey, 'tags', false],
  [isBesideRows, 'totalPages', true],
  [isBesideRows, 'title', false],
])('%p of %j is %j', (guess, given, expected) => {
  expect(guess(given)).toEqual(expected);
}); // prettier-ignore
