// What a save sends of a record's relations.
import type { Id } from '../core/entities/keys';
import { pickBy } from '../core/helpers/objects';
import type { Viewer } from '../core/host';
import type { Fields } from '../core/json/json';
import { shownValue } from '../core/slice/selectors';
import { idIn, linksIn, listed } from './links';
import { follow, isRemoved } from './showing';

/**
 * Fields as they are sent. They lack the ids of related records that no longer show. An id and its type go together,
 * since either alone would name another record if someone else has changed the other.
 */
export function toSend(viewer: Viewer, fields: Fields): Fields {
  const { slice, target } = viewer;
  const record = { ...shownValue(slice, target.key), ...fields };
  const sent = { ...fields };
  for (const link of linksIn(target.entity, record)) {
    const { key, typeKey = key, isMany, none = null } = link;
    if (!(key in fields || typeKey in fields)) continue;
    Object.assign(
      sent,
      pickBy(record, (name) => name === key || name === typeKey),
    );
    const items = listed(link, record[key]);
    const shown = items.filter(
      (item) => !isRemoved(slice, follow(viewer, link, target, idIn(link, item) as Id)),
    );
    if (shown.length < items.length) sent[key] = isMany ? shown : none;
  }
  return sent;
}
