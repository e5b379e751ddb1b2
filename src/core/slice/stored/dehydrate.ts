// What a server hands to the page that it has rendered.
import { changeLoads } from '../records/sources';
import type { ReflorpState } from '../reducer';
import type { Slice } from '../slice';
import { scan } from '../table';

/**
 * A storable slice with only the loaded data. Failures are left out, since they may name the server's internal hosts.
 */
export function dehydrate(slice: Slice): ReflorpState {
  const failure = undefined;
  const records = scan(slice.records).filter(({ value }) => value);
  const lists = scan(slice.lists).filter(({ paging }) => paging);
  const stored = {
    version: slice.version,
    records: [records.map((record) => ({ ...record, loads: changeLoads(record, { failure }) }))],
    lists: [lists.map((list) => ({ ...list, failure }))],
    aliases: slice.aliases,
    drafts: [],
    writes: [],
  };
  return JSON.parse(JSON.stringify(stored)) as ReflorpState;
}
