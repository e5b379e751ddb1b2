// The requests that read an entity.
import { fromWire } from '../entities/spelling';
import type { Target } from '../entities/target';
import { listQuery } from '../entities/urls/queries';
import type { Query } from '../entities/urls/query';
import { buildUrl } from '../entities/urls/url';
import type { Connection } from './connection';
import { requiredContentOf } from './envelope';
import { followLink } from './links';
import { type ParsedPage, readPage } from './pages';
import { type RecordReply, checkId, checkRecord, recordReply } from './records';
import { recordRequest, requestFor } from './request';

/** Loads one record. */
export function getRecord(target: Target, connection: Connection): Promise<RecordReply> {
  return requestFor(target, recordRequest(target, 'single', 'GET'), connection, (answer) =>
    target.entity.isEndpoint
      ? { value: { body: fromWire(target.entity, answer.reply.body) ?? null } }
      : recordReply(
          answer,
          checkId(checkRecord(requiredContentOf(answer), target.entity, answer.refuse), answer),
        ),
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
