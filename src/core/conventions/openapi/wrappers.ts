// Guesses which schemas of an OpenAPI document are envelopes, and not records.
import { camel } from '../../json/casing';

/** The keys under which an envelope may have one record, the likeliest first. `name` is the entity's, as words. */
export const recordKeys = (words: readonly string[]): string[] => [
  'data',
  words.join('_'),
  camel(words.join('_')),
  'result',
  'payload',
  'record',
  'item',
];

/** Whether a key is one that an envelope may have beside a record. */
export const isBesideRecord = (key: string): boolean =>
  /^(ok|success|status|status_?code|code|message|msg|meta|metadata|_?links|included|errors?|timestamp|request_?id)$/i.test(
    key,
  );

/** Whether a key is one under which an envelope may have a list's rows, or another envelope. */
export const isRowsKey = (key: string): boolean =>
  /^(data|results?|items|content|records|rows|list|values?|payload|_embedded|hydra:member)$/.test(key);

/** Whether a key is one that an envelope may have beside a list's rows. */
export const isBesideRows = (key: string): boolean =>
  isBesideRecord(key) ||
  /count|total|next|prev|page|paging|pagination|cursor|limit|offset|size|more/i.test(key);
