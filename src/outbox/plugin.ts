// The plugin, as an app hands it over. Each user gets an outbox of their own.
import type { Id } from '../core/entities/keys';
import type { Plugin } from '../core/entities/plugin';
import { recordOf } from '../core/entities/target';
import { isOnServer } from '../core/helpers/runtime';
import { type Host, type PluginInstance, definePlugin, showWaiting } from '../core/host';
import { type StoredUser, checkUser, followUser } from '../persist/interface';
import { type OutboxOptions, checkAgainst, checkOutboxOptions } from './options';
import { type Outbox, noteWritten } from './outbox';
import { RunningOutbox } from './running';
import { sendOrStore } from './saving/deciding';
import { sendKeyed } from './saving/idempotency';
import { loadTemporary, resolveTemporary } from './showing/following';
import { listingOf } from './showing/listing';
import { settleDropped } from './showing/settling';
import { type ShownWrites, shownWritesOf } from './showing/shown-writes';

function hooksFor(
  host: Host,
  options: () => OutboxOptions,
  current: () => Outbox | undefined,
): PluginInstance['hooks'] {
  const shown = (): ShownWrites => shownWritesOf(host);
  return {
    onEntryStart: (target) => void (target.temporary && resolveTemporary(current(), target)),
    onLoadFailure: (target) => target.temporary && loadTemporary(current(), target),
    async aroundPages(load, pager, next) {
      const read = await next(pager);
      // A new row may be the record that a queued row shows. Only the create's reply can tell.
      await current()?.creating.get(load.target.collection);
      return read;
    },
    afterLoad(target, refusal, sentAt) {
      if (target.temporary) return;
      if (refusal) current()?.network.afterFailure(refusal);
      else if (sentAt !== undefined) current()?.network.afterReply(sentAt);
    },
    aroundWrite(turn, next) {
      const outbox = current();
      // A write that is marked as queued is the outbox's own, on its way out.
      if (turn.write.queued) return next(turn);
      return outbox ? sendOrStore({ outbox, turn, next }) : sendKeyed(host, options(), turn, next);
    },
    returnedEdits: (key) => shown().inDraft(key)?.givenBack.edits,
    afterEdit(key, before) {
      const outbox = shown().inDraft(key) && current();
      if (outbox) settleDropped(outbox, key, before);
    },
    afterWrite({ target, write, after }) {
      const outbox = write && current();
      if (!outbox) return;
      const id = after?.value?.[target.entity.idField] as Id | undefined;
      noteWritten(outbox, write.kind === 'create' ? recordOf(target, id).key : target.key, write);
    },
  };
}

function start(host: Host, options: () => OutboxOptions): PluginInstance {
  if (isOnServer()) return { hooks: {} };
  const listing = listingOf(host);
  let running: Outbox | undefined;
  const switchTo = (user: StoredUser | undefined): void => {
    running?.stop();
    running = user && new RunningOutbox(host, user, options);
    listing.show(running);
  };
  const stopFollowing = followUser(host, switchTo);
  return {
    hooks: hooksFor(host, options, () => {
      checkUser(host);
      return running;
    }),
    stop() {
      stopFollowing();
      switchTo(undefined);
      // The writes stay on disk, but nothing here is going to send them.
      showWaiting(host, shownWritesOf(host).clear());
    },
  };
}

const plugin = /* @__PURE__ */ definePlugin<OutboxOptions>({ name: 'outbox', check: checkAgainst, start });

/**
 * Stores the writes that cannot reach the server, and sends them when it is back. It needs `persist`.
 * @example plugins: [persist({ user }), outbox({ entities: ['note', 'board'] })]
 */
export function outbox(options: OutboxOptions): Plugin {
  checkOutboxOptions(options);
  return plugin(options);
}
