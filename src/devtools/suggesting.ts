// Writes the dialect that would declare what has been guessed, as source code.
import type { Entity } from '../core/entities/registry';
import { mapValues } from '../core/helpers/objects';
import { dashed, snake } from '../core/json/casing';
import { parsePath } from '../core/json/path';
import type { Read } from './events';
import type { ErrorPaths } from './recording/error-paths';
import { type Reading, SPRING_PAGE } from './recording/findings';

/** What an entity's replies have shown so far. */
export interface RepliesSeen {
  entity: Entity;
  read: Read;
  hasTotalHeader?: boolean;
  /** The guessed errors, by the reply's status. */
  errors: Map<number, ErrorPaths>;
}

/** Code for the shared dialect, or for one entity's. */
export interface Suggestion {
  entity?: string;
  code: string;
}

/** Adds a reply to what is known of an entity's replies. */
export function observe(observed: RepliesSeen, { read, status, errorPaths, hasTotalHeader }: Reading): void {
  Object.assign(observed.read, read);
  if (read.total) observed.hasTotalHeader = hasTotalHeader;
  const former = observed.errors.get(status);
  if (errorPaths) observed.errors.set(status, { ...former, ...errorPaths });
  else if (read.errors) observed.errors.delete(status);
}

/** A text as a string literal. A server's keys must stay text in the code. */
const quote = (text: string): string => `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;

const fromBody = (path: string, start = 'body'): string =>
  parsePath(path).reduce(
    (code, key) => `${code}?.${/^[A-Za-z_$][\w$]*$/.test(key) ? key : `[${quote(key)}]`}`,
    start,
  );

const objectOf = (parts: Record<string, string | undefined>): string =>
  `{ ${Object.entries(parts)
    .flatMap(([name, code]) => (code === undefined ? [] : `${name}: ${code}`))
    .join(', ')} }`;

/** The code that reads a refusal's field errors, where no path can declare them. */
function fieldErrorsCode({ list, field = '', skip, fields, message = '' }: ErrorPaths): string | undefined {
  const name = `[${fromBody(field, 'item')}].flat().join('/').split('/').slice(${skip}).join('.')`;
  if (list !== undefined)
    return `Object.fromEntries([${fromBody(list)} ?? []].flat().map((item) => [${name}, ${fromBody(message, 'item')}]))`;
  if (fields === undefined) return undefined;
  return `Object.fromEntries(Object.entries(${fromBody(fields)} ?? {}).map(([name, texts]) => [name, [texts].flat()[0]]))`;
}

function errorLines(errors: RepliesSeen['errors']): string[] {
  const isDeclarable = ({ list, skip }: ErrorPaths): boolean => list !== undefined && !skip;
  const lists = [...errors.values()].filter(isDeclarable);
  const { list = '', field, message } = lists.find((paths) => paths.field) ?? lists[0] ?? {};
  const lines = message
    ? [`errors: ${objectOf({ list: quote(list), field: field && quote(field), message: quote(message) })},`]
    : [];
  const cases = [...errors].flatMap(([status, paths]) => {
    if (isDeclarable(paths)) return [];
    const general = paths.list === undefined && paths.message ? fromBody(paths.message) : undefined;
    return `  if (status === ${status}) return ${objectOf({ message: general, fieldErrors: fieldErrorsCode(paths) })};`;
  });
  return cases.length ? [...lines, 'readError({ status, body }) {', ...cases, '},'] : lines;
}

function linesFor({ read, errors, hasTotalHeader }: Omit<RepliesSeen, 'entity'>): string[] {
  const guess = (part: keyof Read): string | undefined => (read[part]?.guessed ? read[part].at : undefined);
  const [records, record, total, next] = [guess('records'), guess('record'), guess('total'), guess('next')];
  const lines: string[] = [];
  const parameter = /^\?(.*)=$/.exec(next ?? '')?.[1];
  if (parameter) lines.push(`paging: { page: ${quote(parameter)} },`);
  const page = {
    records: fromBody(read.records?.at ?? ''),
    total: hasTotalHeader && total ? `Number(headers.get(${quote(total)}))` : undefined,
    next: next && !parameter ? nextCode(next) : undefined,
  };
  const needsFunction = Boolean(page.total ?? page.next);
  const paths = {
    records: needsFunction ? undefined : records,
    record,
    total: hasTotalHeader ? undefined : total,
  };
  if (Object.values(paths).some(Boolean))
    lines.unshift(`envelope: ${objectOf(mapValues(paths, (path) => path && quote(path)))},`);
  // A second `readList` would replace the dialect's own, and with it whatever that function knows.
  if (needsFunction && read.records?.at === 'readList')
    lines.push(`// Let your readList also return ${objectOf({ ...page, records: undefined })}`);
  else if (needsFunction)
    lines.push(`readList: ({ ${page.total ? 'body, headers' : 'body'} }) => (${objectOf(page)}),`);
  return [...lines, ...errorLines(errors)];
}

function nextCode(at: string): string {
  if (at !== SPRING_PAGE) return `${fromBody(at)} || null`;
  const [page, isLast] = [
    '(body.page ?? body).number + 1',
    'body.last ?? body.page.number + 1 >= body.page.totalPages',
  ];
  return `(${isLast}) ? null : { page: ${page} }`;
}

const codeOf = (lines: string[]): string => ['{', ...lines.map((line) => `  ${line}`), '}'].join('\n');

/** Whether an entity's replies fit a dialect that is shared with the others. */
function isShareable({ entity, read }: RepliesSeen, all: RepliesSeen[]): boolean {
  const names = [entity.name, entity.plural].flatMap((name) => [name, snake(name), dashed(name)]);
  return (['records', 'record', 'total', 'next'] as const).every((part) => {
    const at = read[part]?.at;
    const others = all.map((other) => other.read[part]?.at ?? at);
    return (
      at === undefined ||
      (!names.some((name) => at.startsWith(name)) && others.every((other) => other === at))
    );
  });
}

/** One dialect for all entities if their replies agree, and otherwise one for each entity. */
export function suggest(all: RepliesSeen[]): Suggestion[] {
  const together: Omit<RepliesSeen, 'entity'> = {
    read: Object.assign({}, ...all.map(({ read }) => read)) as Read,
    hasTotalHeader: all.some(({ hasTotalHeader }) => hasTotalHeader),
    errors: new Map(
      all.flatMap(({ errors }) => [...errors]).sort(([, a], [, b]) => (a.field ? 1 : 0) - (b.field ? 1 : 0)),
    ),
  };
  const groups = all.every((each) => isShareable(each, all))
    ? [{ entity: undefined, lines: linesFor(together) }]
    : all.map((each) => ({ entity: each.entity.name || undefined, lines: linesFor(each) }));
  return groups.flatMap(({ entity, lines }) => (lines.length ? { entity, code: codeOf(lines) } : []));
}
