// Says where each part of a reply was found, and whether the dialect or a guess has found it.
import { lookUpPaths } from '../../core/conventions/guess';
import { NEXT_PATHS } from '../../core/conventions/next-pages';
import { ReflorpError } from '../../core/entities/failure';
import { paginationOf } from '../../core/entities/urls/pagination';
import type { ParsedPage } from '../../core/http/pages';
import type { Answer } from '../../core/http/records';
import { isArray, own } from '../../core/json/json';
import { getIn, parsePath } from '../../core/json/path';
import type { Found, Read } from '../events';
import { type ErrorPaths, errorPathsIn } from './error-paths';

/** How a reply was read. */
export interface Reading {
  read: Read;
  status: number;
  /** What a dialect would need to know of a refusal whose errors were guessed. */
  errorPaths?: ErrorPaths;
  /** Whether the total is in a header, and not in the body. */
  hasTotalHeader?: boolean;
}

/** Stands for the page number that Spring's replies imply. */
export const SPRING_PAGE = 'page number';

const declared = (at: string): Found => ({ at, guessed: false });

/** A body that is itself the record or the rows leaves nothing to guess. */
const guessed = (at: string): Found => ({ at, guessed: at !== '' });

/** A part that the dialect may have read. `by` is the guess that was used, if the dialect has not read it. */
function partOf(by: string | null | undefined, path: string | undefined, reader: string): Found | undefined {
  if (by === undefined) return declared(path ?? reader);
  return by === null ? undefined : guessed(by);
}

function nextOf({ reply, entity, guesses }: Answer, page: ParsedPage): Found | undefined {
  const { dialect } = entity.options;
  if (page.isGuessed)
    return dialect?.paging ? declared('paging') : guessed(`?${paginationOf(entity).parameter}=`);
  if (guesses.next === undefined) return declared('readList');
  // The Link header is a standard, so nothing is guessed there.
  if (guesses.next && reply.headers.has('link')) return declared('Link');
  const [field] = lookUpPaths(reply.body, NEXT_PATHS);
  if (field) return guessed(field.by);
  return guesses.next && own(reply.body, 'content') ? guessed(SPRING_PAGE) : undefined;
}

function pageReading(answer: Answer, page: ParsedPage): Read {
  const { guesses, entity, reply } = answer;
  const { envelope = {}, readList } = entity.options.dialect ?? {};
  const pathUnlessRead = (path?: string): string | undefined =>
    readList && getIn(reply.body, parsePath(path)) === undefined ? undefined : path;
  return {
    records: partOf(guesses.records, pathUnlessRead(envelope.records), 'readList'),
    total:
      page.total === null ? undefined : partOf(guesses.total, pathUnlessRead(envelope.total), 'readList'),
    next: nextOf(answer, page),
  };
}

function errorReading(
  { reply, entity, guesses }: Answer,
  { refusal }: ReflorpError,
): Omit<Reading, 'status'> {
  const { errors, readError } = entity.options.dialect ?? {};
  if (guesses.errors === undefined) {
    const at = errors?.list ?? (readError && 'readError');
    return { read: { errors: at === undefined ? undefined : declared(at) } };
  }
  // Without a code, the words are the server's.
  const hasFound = guesses.errors !== null && typeof reply.body === 'object' && !refusal.code;
  const errorPaths = hasFound ? errorPathsIn(reply.body, refusal) : undefined;
  const at = errorPaths && (errorPaths.list ?? errorPaths.fields ?? errorPaths.message);
  return { read: { errors: at === undefined ? undefined : { at, guessed: true } }, errorPaths };
}

function readingByOutcome(answer: Answer, outcome: unknown): Omit<Reading, 'status'> {
  const { reply, entity, guesses } = answer;
  if (outcome instanceof ReflorpError)
    return outcome.kind === 'http' ? errorReading(answer, outcome) : { read: {} };
  if (reply.body == null || typeof reply.body === 'string') return { read: {} };
  if (isArray(own(outcome, 'rows')) && own(outcome, 'next') !== undefined) {
    const hasTotalHeader =
      typeof guesses.total === 'string' && getIn(reply.body, parsePath(guesses.total)) === undefined;
    return { read: pageReading(answer, outcome as ParsedPage), hasTotalHeader };
  }
  const hasRecord =
    !entity.isEndpoint && entity.name !== '' && (own(outcome, 'value') ?? own(outcome, 'record'));
  const { envelope, readRecord } = entity.options.dialect ?? {};
  return {
    read: hasRecord
      ? { record: partOf(guesses.record, readRecord ? undefined : envelope?.record, 'readRecord') }
      : {},
  };
}

/** How a reply was read. `outcome` is what the core has made of the reply, or the error that it has thrown. */
export function readingOf(answer: Answer, outcome: unknown): Reading {
  const { read, ...rest } = readingByOutcome(answer, outcome);
  const found = Object.entries(read).filter(([, part]) => part !== undefined);
  return { ...rest, status: answer.reply.status, read: Object.fromEntries(found) };
}
