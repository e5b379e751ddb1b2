// How an entry point gets a host, keeps state with it, and hears from it.
import { type Core, coreOf } from '../client/core';
import { type Engine, perEngine } from '../engine/engine';
import { type Hooks, addHooks } from '../engine/hooks';
import { perSession } from '../engine/session';
import type { Host } from '../engine/types/host';

/** The engine behind a host. A host is an engine of which a plugin sees only a part. */
export const engineBehind = (host: Host): Engine => host as Engine;

/** A client's host, for an entry point that is not in `plugins`. It is `undefined` for anything but a client. */
export const hostOf = (client: unknown): Host | undefined =>
  (coreOf(Object(client) as object) as Core | undefined)?.engine;

/** State that is kept under a name for as long as the store lives. It is made on first use. */
export function perHost<T>(name: string, create: (host: Host) => T): (host: Host) => T {
  const get = perEngine(name, create);
  return (host) => get(engineBehind(host));
}

/** State that is kept under a name until a logout. `onCollect` hears each key that is about to be collected. */
export function perUser<T>(
  name: string,
  create: (onCollect: (listener: (key: string) => void) => void, host: Host) => T,
): (host: Host) => T {
  const holderOf = perSession(name, (): { state?: T } => ({}));
  return (host) => {
    const engine = engineBehind(host);
    const holder = holderOf(engine);
    holder.state ??= create((listener) => engine.session.onCollect.push(listener), host);
    return holder.state;
  };
}

/** Calls `listener` after each action of the store, also of other slices, until the returned function is called. */
export const onAction = (host: Host, listener: () => void): (() => void) =>
  engineBehind(host).store.subscribe(listener);

/** Attaches hooks until the returned function is called, for an entry point that is not in `plugins`. */
export const attachHooks = (host: Host, hooks: Hooks): (() => void) => addHooks(engineBehind(host), hooks);
