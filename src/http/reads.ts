// The requests that read an entity.
import type { Query } from '../entities/query';
import type { Target } from '../entities/target';
import { buildUrl, listQuery } from '../entities/url';
import { followLink } from './links';
import { type ParsedPage, readPage } from './pages';
import { type RecordReply, checkRecord, contentOf, recordReply } from './records';
import { requestFor } from './request';
import type { Connection } from './retry';

/** Loads one record. */
export const getRecord = (target: Target, connection: Connection): Promise<RecordReply> =>
  requestFor(
    target,
    { kind: 'single', method: 'GET', url: buildUrl(target, 'single') },
    connection,
    (answer) => recordReply(answer, checkRecord(contentOf(answer), target.entity, target.id, answer.refuse)),
  );

/** Loads a list's first page, or the one that `page` names. */
export function getPage(
  target: Target,
  page: Query | string | undefined,
  connection: Connection,
): Promise<ParsedPage> {
  const linked = typeof page === 'string';
  const query = listQuery(target, linked ? undefined : page);
  const url = buildUrl(target, 'list', query);
  return requestFor(
    target,
    { kind: 'list', method: 'GET', url: linked ? followLink(page, url) : url, query },
    connection,
    (answer) => readPage(answer, linked),
  );
}
