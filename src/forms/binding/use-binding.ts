'use client';
// Connects one input to the path that it edits.
import { createContext, useContext, useEffect, useInsertionEffect, useMemo, useState } from 'react';
import { messageOf } from '../../core/entities/failure';
import type { Messages, Wording } from '../../core/entities/messages';
import type { FieldError } from '../../core/json/errors';
import { type Path, getIn, overlaps, parsePath } from '../../core/json/path';
import { MessagesContext } from '../../react/context';
import type { PathName } from '../plain/state';
import { type InputPart, findGaps } from './blanks';
import { registerPart } from './parts';
import { placeErrors } from './place-errors';
import type { Root } from './root';
import { type Scope, ScopeContext, emit, useView, validatesOnBlur } from './scope';
import { type FieldState, fieldAt, fromPlain, isAwaited } from './view';

/** What an input is given for its path. */
export interface EntityField<Value = unknown> extends FieldState<Value> {
  /** Changes the value. */
  onChange: (value: Value | null) => void;
  /**
   * Reports input that cannot be parsed. On a record this blocks the save, until the next change or
   * `onError(undefined)`.
   */
  onError: (error: FieldError | undefined) => void;
}

/** The props that bind an input. A prop such as `value` or `error` overrides what the path provides. */
export type BindingProps<Value = unknown> = Partial<Omit<FieldState<Value>, 'value'>> & {
  /**
   * The path to edit in the nearest `EntityData`, where `''` is the data itself. Without it, this is an ordinary input.
   */
  path?: PathName;
  /** Overrides the value from `source` or the context. */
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

/** The level and the `path` of the nearest `withEntityData` wrapper. */
export const WrapperContext = createContext<{ scope: Scope | undefined; name?: PathName } | undefined>(
  undefined,
);

const UNBOUND = fieldAt(fromPlain(), []);

/**
 * The nearest level, and `name` as a path from that level (`step`) and from the root. Without `name` there is no level.
 */
export function useScope(name: PathName | undefined): { scope: Scope | undefined; step: Path; path: Path } {
  const nearest = useContext(ScopeContext);
  return useMemo(() => {
    const scope = name === undefined ? undefined : nearest;
    const step = parsePath(name);
    return { scope, step, path: [...(scope?.path ?? []), ...step] };
  }, [nearest, name]);
}

/** An input's tie to its path. */
export interface Binding {
  field: EntityField;
  scope: Scope | undefined;
  root: Root | undefined;
  /** The input's path from the root. */
  path: Path;
  /** Whether the input has reported a problem that blocks the record's save. */
  isBlocked: boolean;
  /** Whether the input is validated on blur. */
  checksOnBlur: boolean;
  /** Tells the record what kind of input this is. An input that has once been a password stays secret. */
  describe: (kind: Pick<InputPart, 'blank' | 'isSecret'>) => void;
  onBlur: () => void;
  messages: Messages | undefined;
  /** Like `field.onError`, for a text of ours. The error then follows a change of language. */
  onProblem: (problem: Wording | undefined) => void;
}

/** What an input may add to its binding. */
interface BindingOptions {
  showsError: boolean;
  /** The ref to the input's element, which takes the focus after a refused save. */
  input?: { readonly current: object | null };
  onReset?: () => void;
}

/** What the handlers and the record need of an input's latest render. */
interface Latest extends Pick<BindingProps, 'onChange' | 'onError'>, Pick<BindingOptions, 'onReset'> {
  root: Root | undefined;
  part: InputPart;
  /**
   * Whether a `withEntityData` wrapper has spread its props into this input. If so, the wrapper reports the changes.
   */
  isWrapped?: boolean;
  isInvalid?: boolean;
  messages?: Messages;
}

/** Binds an input by its props. */
export function useBinding(props: BindingProps, { showsError, input, onReset }: BindingOptions): Binding {
  const { scope, step, path } = useScope(props.path);
  const root = scope?.root;
  const wrapper = useContext(WrapperContext);
  const state = useView(root, path, fieldAt) ?? UNBOUND;
  // The problem is stored with its root, since the same input may later show another record.
  const [problem, setProblem] = useState<{ error: FieldError; root: Root; wording?: Wording }>();
  const messages = useContext(MessagesContext);
  const local = useMemo(() => {
    if (!problem || problem.root !== root) return undefined;
    return problem.wording ? { message: problem.wording(messages) } : problem.error;
  }, [problem, root, messages]);
  const latest = useMemo((): Latest => {
    const part: InputPart = { findGaps };
    return { part, root };
  }, [root]);

  const handlers = useMemo(() => {
    const note = (fields: InputPart): void => void Object.assign(latest.part, fields);
    const report = (error?: FieldError, wording?: Wording): void => {
      if (!root?.link || !(error ?? latest.part.problem)) return;
      note({ problem: error && messageOf(error) });
      setProblem(error && { error, root, wording });
      root.link.refresh();
    };
    const refuse = (error: FieldError | undefined, wording?: Wording): void => {
      if (scope && !(latest.isWrapped && latest.onError)) {
        report(error, wording);
        emit(scope, 'onError', step, error);
      }
      latest.onError?.(error);
    };
    return {
      reset(): void {
        report();
        note({ isCleared: false });
        latest.onReset?.();
      },
      describe: ({ blank, isSecret }: InputPart): void =>
        note({ blank, isSecret: latest.part.isSecret || isSecret }),
      onChange: (value: unknown): void => {
        if (root && isAwaited(root.read(), path)) return;
        report();
        note({ isCleared: value == null || value === '' });
        if (scope && !latest.isWrapped) emit(scope, 'onChange', step, value);
        latest.onChange?.(value);
      },
      onError: (error: FieldError | undefined): void => refuse(error),
      onProblem: (wording: Wording | undefined): void =>
        refuse(wording && { message: wording(latest.messages) }, wording),
      reword(text: string | undefined): void {
        if (!text || !latest.part.problem || text === latest.part.problem) return;
        note({ problem: text });
        root?.link?.refresh();
      },
      onBlur: (): void => {
        if (validatesOnBlur(scope)) root?.link?.validate(path);
      },
    };
  }, [scope, root, step, path, latest]);

  const localText = local?.message;
  useEffect(() => handlers.reword(localText), [handlers, localText]);
  useEffect(() => {
    const onReset = (at: Path): void => (overlaps(at, path) ? handlers.reset() : undefined);
    return registerPart(
      root?.link,
      Object.assign(latest.part, {
        name: path.join('.'),
        placeErrors: showsError ? placeErrors : undefined,
        onReset,
      }),
    );
  }, [root, path, showsError, latest, handlers]);
  useEffect(() => {
    const ifInvalid = (): object | undefined =>
      latest.isInvalid ? (input?.current ?? undefined) : undefined;
    root?.focus.inputs.add(ifInvalid);
    return () => void root?.focus.inputs.delete(ifInvalid);
  }, [root, input, latest]);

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
  const rendered = {
    messages,
    onChange: props.onChange,
    onError: props.onError,
    onReset,
    isInvalid: !!field.error,
    isWrapped:
      wrapper?.scope === scope && wrapper?.name === props.path && !!props.onChange && 'changed' in props,
  };
  // A transition may render for another record while this one is on screen, so the handlers wait for the commit.
  useInsertionEffect(() => void Object.assign(latest, rendered));
  const { describe, onBlur, onProblem } = handlers;
  return {
    field,
    scope,
    root,
    path,
    isBlocked: !!local,
    checksOnBlur: validatesOnBlur(scope),
    describe,
    onBlur,
    messages,
    onProblem,
  };
}
