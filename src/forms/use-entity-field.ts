'use client';
// Connects one input to the path that it edits.
import { useContext, useEffect, useMemo, useState } from 'react';
import type { FormPart } from '../engine/engine';
import { messageOf } from '../entities/failure';
import type { FieldError } from '../paths/errors';
import { type Path, getIn, overlaps, parsePath } from '../paths/path';
import type { PathName } from './plain/state';
import type { Root } from './root';
import { type Scope, ScopeContext, emit, useView } from './scope';
import { type FieldState, fieldAt, fromPlain } from './view';

/** What an input is given for its path. */
export interface EntityField<Value = unknown> extends FieldState<Value> {
  /** Changes the value. */
  onChange: (value: Value | null) => void;
  /** Reports input that is no value. On a record it blocks the save, until the next change or `undefined`. */
  onError: (error: FieldError | undefined) => void;
}

/** The props by which an input is bound. Those of a field's own come first. */
export type BindingProps<Value = unknown> = Partial<Omit<FieldState<Value>, 'value'>> & {
  /** What it edits, from the nearest `EntityData`; `''` is that data itself. Without it, this is an ordinary input. */
  path?: PathName;
  /** Comes before `source` and the context. */
  value?: Value | null;
  /** Data to read `path` from, instead of the context. */
  source?: unknown;
  /** The same as `source`. */
  data?: unknown;
  /** Gets the new value. The handlers of `EntityData` still run. */
  onChange?: (value: Value | null) => void;
  /** Gets the error. The handlers of `EntityData` still run. */
  onError?: (error: FieldError | undefined) => void;
};

const UNBOUND = fieldAt(fromPlain(), []);

/** The nearest level, and a path from it and from its root. There is no level without a `name`. */
export function useScope(name: PathName | undefined): { scope: Scope | undefined; step: Path; path: Path } {
  const nearest = useContext(ScopeContext);
  return useMemo(() => {
    const scope = name === undefined ? undefined : nearest;
    const step = parsePath(name);
    return { scope, step, path: [...(scope?.path ?? []), ...step] };
  }, [nearest, name]);
}

/** The field for an input's props, its root, and whether a record holds a problem against it. */
export function useBinding(
  props: BindingProps,
  showsError: boolean,
): [field: EntityField, root: Root | undefined, isBlocked: boolean] {
  const { scope, step, path } = useScope(props.path);
  const root = scope?.root;
  const state = useView(root, path, fieldAt) ?? UNBOUND;
  // It is about one record, though the same input may go on to show another.
  const [problem, setProblem] = useState<{ error: FieldError; root: Root }>();
  const local = problem?.root === root ? problem?.error : undefined;
  const latest = useMemo(
    (): Pick<BindingProps, 'onChange' | 'onError'> & { part: FormPart; root?: Root } => ({ part: {}, root }),
    [root],
  );
  Object.assign(latest, { onChange: props.onChange, onError: props.onError });

  const handlers = useMemo(() => {
    const report = (error?: FieldError): void => {
      if (!root?.link || !(error ?? latest.part.problem)) return;
      Object.assign(latest.part, { problem: error && messageOf(error) });
      setProblem(error && { error, root });
    };
    return {
      report,
      onChange: (value: unknown): void => {
        report();
        if (scope) emit(scope, 'onChange', step, value);
        latest.onChange?.(value);
      },
      onError: (error: FieldError | undefined): void => {
        report(error);
        if (scope) emit(scope, 'onError', step, error);
        latest.onError?.(error);
      },
    };
  }, [scope, root, step, latest]);

  useEffect(() => {
    const onReset = (at: Path): void => (overlaps(at, path) ? handlers.report() : undefined);
    return root?.link?.register(Object.assign(latest.part, { name: path.join('.'), showsError, onReset }));
  }, [root, path, showsError, latest, handlers]);

  const field: EntityField = {
    ...state,
    error: local ?? state.error,
    onChange: handlers.onChange,
    onError: handlers.onError,
  };
  const { source, data = source } = props;
  if (data !== undefined && props.path !== undefined) field.value = getIn(data, step);
  for (const name of Object.keys(UNBOUND) as (keyof FieldState)[]) {
    if (props[name] !== undefined) Object.assign(field, { [name]: props[name] });
  }
  return [field, root, !!local];
}

/**
 * The value at a path of the nearest `EntityData`, with its metadata and handlers.
 * @example const { value, onChange, error } = useEntityField<string>('summary')
 */
export function useEntityField<Value = unknown>(path?: PathName): EntityField<Value> {
  return useBinding({ path }, true)[0] as EntityField<Value>;
}
