// The panel's sentences and names.
import type { Outcome } from '../../core/entities/fields/outcomes';
import { filtersOf, idOfKey, parseKey } from '../../core/entities/keys';
import type { Host, SkipReason } from '../../core/host';
import type { Found, Read, RequestEvent } from '../events';
import { withoutSecrets } from '../recording/urls';

/** Why a request was made. */
export const CAUSES: Record<RequestEvent['cause'], string> = {
  mount: 'A component with load: true came on screen, and its data was missing or stale.',
  load: 'The app called client.load(), or read an entry with load: true outside a component.',
  refresh: 'The app called refresh().',
  more: 'The app called more() for the next page.',
  invalidate: 'The data was marked as stale, by invalidate() or by a pushed change.',
  save: 'A draft was saved, by save() or by autosave.',
  delete: 'The app called del().',
  call: 'The app called an action or an endpoint.',
  include: 'include names a related record that was known only by its id.',
  poll: "The entry's poll interval had passed.",
  focus: 'The user came back to the page, and refetchOnFocus is on.',
  reconnect: 'The network came back, and refetchOnReconnect is on.',
  'before-write': 'A write needed the whole record, or its lock, before it could be sent.',
  'read-back': "The write's reply did not show for certain what the server has now.",
  'after-write': 'The write may have changed this data, and only the server knows how.',
  replay: 'The outbox is sending a write that has waited, or is reading what it has to know first.',
  retry: 'The attempt before it failed for a passing reason, or the login was renewed.',
};

/** Why a request was made that follows another tab's write. */
export const OTHER_TAB = 'A write in another tab may have changed this data, and only the server knows how.';

/** Why a request was not made. */
export const SKIPS: Record<SkipReason, string> = {
  fresh: 'The store has it already: it is younger than staleTime, came with the page, or has no more pages.',
  shared: 'The same request was already under way, so its reply is shared.',
  idle: 'The id or the parentId is null or undefined.',
  deleted: 'The record, or its parent, has been deleted.',
  unchanged: 'The draft has nothing that differs from the saved record.',
};

/** What has become of a sent field. */
export const OUTCOMES: Record<Outcome, string> = {
  saved: 'The server has the sent value.',
  normalised: 'The server has made another value of it.',
  unseen: 'The reply leaves the field out.',
  ignored: 'The server still has the old value.',
  unchecked: 'It is a secret, or listed in unchecked, so it is not compared.',
};

/** The parts of a reply. */
export const PARTS: Record<keyof Read, string> = {
  records: 'Rows',
  record: 'Record',
  total: 'Total',
  next: 'Next page',
  errors: 'Errors',
};

/** Where a part of a reply was found. */
export const placeOf = ({ at }: Found): string => at || 'the whole body';

/** A key as the app would name it: `note 2 of board 1`, `notes ?done=true`, `new note`. */
export function nameOf(host: Host, key: string): string {
  const { entity: name, kind, rest, scope, parent } = parseKey(key);
  const entity = host.entities.get(name);
  const query = (text: string): string => text && withoutSecrets(host, entity, `?${text}`);
  const filters = filtersOf(key);
  const words = {
    record: () => [name || 'request', entity?.options.singleton ? query(idOfKey(key)) : idOfKey(key)],
    list: () => [entity?.plural ?? name, query(filters.query), ...filters.parts],
    create: () => [`new ${name}`, rest],
  }[kind]();
  return [...words, scope && `(${scope})`, parent && `of ${nameOf(host, parent)}`].filter(Boolean).join(' ');
}

/** How long ago something was. */
export function ageOf(time: number): string {
  const seconds = Math.max(0, Math.round((Date.now() - time) / 1000));
  if (seconds < 60) return `${seconds} s ago`;
  return seconds < 3600 ? `${Math.floor(seconds / 60)} min ago` : `${Math.floor(seconds / 3600)} h ago`;
}

/** A count with its noun. */
export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
