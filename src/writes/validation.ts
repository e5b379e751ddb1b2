// Checks a draft against the entity's schema.
import { type Engine, dispatch } from '../engine/engine';
import { withRelated } from '../engine/relations';
import { type Refusal, fail, refusalOf } from '../entities/failure';
import { storedPath } from '../entities/relation';
import type { Target } from '../entities/target';
import { parentFields } from '../entities/queries';
import { type FieldErrors, isPromise, validate } from '../paths/errors';
import { draftValue } from '../store/selectors';
import { find } from '../store/table';

/** What the schema has against the draft as it is now. A schema that throws refuses it too. */
export function checkDraft(
  engine: Engine,
  target: Target,
): Refusal | undefined | Promise<Refusal | undefined> {
  const { slice } = engine;
  const { schema } = target.entity.options;
  const toRefusal = (errors: FieldErrors): Refusal | undefined => {
    const entries = Object.entries(errors).map(
      ([path, error]) => [storedPath(target.entity, path), error] as const,
    );
    return entries.length ? fail('invalid', '', {}, Object.fromEntries(entries)).refusal : undefined;
  };
  try {
    const errors = schema
      ? validate(
          schema,
          withRelated(
            { engine, slice, target },
            { ...(target.kind === 'create' && parentFields(target)), ...draftValue(slice, target) },
          ),
        )
      : {};
    return isPromise(errors) ? errors.then(toRefusal, refusalOf) : toRefusal(errors);
  } catch (error) {
    return refusalOf(error);
  }
}

/** Checks again the fields that have shown a schema's error. */
export function recheckDraft(engine: Engine, target: Target): void {
  const { key } = target;
  const { watched, edits } = find(engine.slice.drafts, key) ?? {};
  if (!watched) return;
  const apply = (verdict: Refusal | undefined): void => {
    const draft = find(engine.slice.drafts, key);
    if (!draft?.watched || draft.edits !== edits) return;
    const errors = Object.entries(verdict?.fieldErrors ?? {}).filter(([name]) => watched.includes(name));
    dispatch(engine, 'draftChecked', {
      key,
      refusal: fail('invalid', '', {}, Object.fromEntries(errors)).refusal,
    });
  };
  const verdict = checkDraft(engine, target);
  if (isPromise(verdict)) void verdict.then(apply);
  else apply(verdict);
}
