// Joins the outbox to an engine, and gives each user an outbox of their own.
import type { Engine } from '../core/engine/engine';
import type { UserWatcher } from '../persist/user-watcher';
import type { OutboxOptions } from './options';
import type { Outbox } from './outbox';
import { RunningOutbox } from './running';
import { sendOrStore } from './saving/deciding';
import { recallTemporary } from './showing/following';
import { showListing } from './showing/listing';

const attached = /* @__PURE__ */ new WeakMap<Engine, { options: OutboxOptions }>();

/** Attaches the outbox, or gives it new options if it is attached already. */
export function attachOutbox(engine: Engine, watcher: UserWatcher, options: OutboxOptions): void {
  const settings = attached.get(engine) ?? { options };
  settings.options = options;
  if (attached.has(engine)) return;
  attached.set(engine, settings);
  let outbox: Outbox | undefined;
  const current = (): Outbox | undefined => (watcher.current() ? outbox : undefined);
  watcher.onChange = () => {
    outbox?.stop();
    outbox = watcher.persistence && new RunningOutbox(watcher.persistence, settings);
    showListing(engine, outbox);
  };
  watcher.onChange();
  engine.hooks.push({
    recall: (target, entry) => (target.temporary ? recallTemporary(current(), target, entry) : undefined),
    async readPages(load, pager, next) {
      const read = await next(pager);
      // A new row may be the record that a queued row shows. Only the create's reply can tell.
      await outbox?.creating.get(load.target.collection);
      return read;
    },
    afterLoad: (target, refusal) => (target.temporary ? undefined : outbox?.network.afterLoad(refusal)),
    afterWrite: () => outbox?.network.afterReply(),
    takeWrite(turn, write, send, saving) {
      const taker = current();
      return taker ? sendOrStore({ outbox: taker, turn, write, send, saving }) : send();
    },
  });
}
