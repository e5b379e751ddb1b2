// Calls an endpoint that is not an entity, by treating it as an entity that has only the shared options.
import { connectionFor } from '../engine/connection';
import type { Engine } from '../engine/engine';
import { sessionGuard } from '../engine/session';
import type { Configuration } from '../entities/configuration';
import { refusalOf } from '../entities/failure';
import type { Entity } from '../entities/registry';
import { type Result, failed, succeeded } from '../entities/result';
import { targetAt } from '../entities/target';
import { type CallOptions, callEndpoint } from '../http/actions';
import { cancelled } from '../http/transport';

/** An entity that is not declared, and has no parent and no relation. */
export const bareEntity = (name: string, options: Entity['options']): Entity => ({
  name, plural: name, idField: 'id', defaults: {}, parents: [], children: [], depth: 0, flat: false, options,
}); // prettier-ignore

/** Resolves to the body of an endpoint's reply, or to the failure. */
export async function requestEndpoint(
  engine: Engine,
  configuration: Configuration,
  path: string,
  options: CallOptions,
): Promise<Result<unknown>> {
  const isSameSession = sessionGuard(engine);
  const { renewal, ended } = engine.session.login;
  // During a login renewal, skip `onUnauthorized`: this may be the renewing request, which must not wait for itself.
  const request =
    renewal === ended ? configuration.request : { ...configuration.request, onUnauthorized: undefined };
  const entity = bareEntity('', { ...configuration, request });

  try {
    const target = targetAt(entity, 'list', {});
    const value = await callEndpoint(
      target,
      path,
      options,
      connectionFor(engine, target, { reason: 'call' }),
    );
    return isSameSession() ? succeeded(value) : failed(cancelled().refusal);
  } catch (error) {
    return failed(refusalOf(error));
  }
}
