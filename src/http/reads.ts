// The requests that read an entity.
import type { Target } from '../entities/target';
import { listQuery, recordQuery } from '../entities/urls/queries';
import type { Query } from '../entities/urls/query';
import { buildUrl } from '../entities/urls/url';
import { followLink } from './links';
import { type ParsedPage, readPage } from './pages';
import { type RecordReply, checkId, checkRecord, contentOf, recordReply } from './records';
import { requestFor } from './request';
import type { Connection } from './retry';

/** Loads one record. */
export function getRecord(target: Target, connection: Connection): Promise<RecordReply> {
  const query = recordQuery(target, 'single');
  const url = buildUrl(target, 'single', query);
  return requestFor(target, { kind: 'single', method: 'GET', url, query }, connection, (answer) =>
    recordReply(answer, checkId(checkRecord(contentOf(answer), target.entity, answer.refuse), answer)),
  );
}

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
