// What `outbox` takes, and how that is checked.
import type { Configuration } from '../core/entities/configuration';
import { assertOption } from '../core/entities/options';
import type { Target } from '../core/entities/target';
import { didYouMean } from '../core/helpers/suggest';
import { type Host, pluginOptions } from '../core/host';
import { isArray, isObject } from '../core/json/json';
import type { PersistOptions } from '../persist/interface';

/** What {@link outbox} takes. */
export interface OutboxOptions {
  /** The entities whose creates, updates and deletes wait when the server cannot be reached. */
  entities: readonly string[];
  /**
   * The header by which your server recognises a create that it has seen before, such as `'Idempotency-Key'`. With it,
   * a create that got no reply is simply sent again.
   */
  idempotencyHeader?: string;
}

const NAMES = ['entities', 'idempotencyHeader'];

/** Throws for options that cannot work. */
export function checkOutboxOptions(options: OutboxOptions): void {
  assertOption(
    isObject(options) && isArray(options.entities),
    "outbox needs to know whose writes may wait: outbox({ entities: ['note'] }).",
  );
  for (const name of Object.keys(options))
    assertOption(NAMES.includes(name), `"${name}" is no option of outbox.${didYouMean(name, NAMES)}`);
  const { idempotencyHeader: header = 'none' } = options;
  assertOption(
    typeof header === 'string' && /^[\w-]+$/.test(header),
    `"idempotencyHeader" of outbox must be a header's name, such as 'Idempotency-Key'.`,
  );
}

/** Throws if the options do not fit the rest of the configuration.  */
export function checkAgainst({ entities }: Host, options: OutboxOptions, configuration: Configuration): void {
  const persisted = pluginOptions<PersistOptions>(configuration, 'persist');
  if (!persisted)
    throw new Error(
      'outbox keeps its writes with persist. Add that too: plugins: [persist({ user }), outbox(…)].',
    );
  for (const name of options.entities) {
    const entity = entities.get(name);
    assertOption(
      entity !== undefined,
      `outbox lists "${name}", which is no entity.${didYouMean(name, [...entities.keys()])}`,
    );
    assertOption(
      !persisted.exclude?.some((excluded) => entities.get(excluded) === entity),
      `outbox has to store the writes of "${name}", but persist excludes it. Take it out of one of the two.`,
    );
  }
}

/** Whether the app lets the writes of an entity wait. */
export const isListed = (
  { host, options }: { host: Host; options: OutboxOptions },
  { entity }: Target,
): boolean => options.entities.some((name) => host.entities.get(name)?.name === entity.name);
