'use client';
// Keeps what the user typed on screen where the value alone would not: `2.`, `-`, or a word that is being composed.
import { useRef, useState } from 'react';
import type { FieldError } from '../../paths/errors';
import type { Root } from '../root';
import type { EntityField } from '../use-entity-field';
import type { Control, Kind, KindProps } from './kinds';

interface Typed {
  text: string;
  /** What it parsed to, or with a problem what the field held then. */
  value: unknown;
  problem?: FieldError;
  root: Root | undefined;
}

/** The text and the error to show, and the handlers that keep them. */
export interface Typing {
  text: string | undefined;
  problem: FieldError | undefined;
  read: (element: Control) => void;
  compose: (element: Control, isComposing: boolean) => void;
}

/** Reads an element into a field. `isBlocked` says that a record still holds its problem, which a reset ends. */
export function useTyping(
  kind: Kind,
  props: KindProps,
  field: EntityField,
  root: Root | undefined,
  isBlocked: boolean,
): Typing {
  const [last, setLast] = useState<Typed>();
  const [isComposing, setComposing] = useState(false);
  const composed = useRef('');
  const isCurrent =
    last?.root === root &&
    (isComposing || (last?.problem && root?.link ? isBlocked : last?.value === (field.value ?? null)));
  const typed = isCurrent ? last : undefined;

  const read = (element: Control): void => {
    const text = element.value;
    composed.current = text;
    const result = kind.read(element, props);
    const problem = 'problem' in result ? { message: result.problem } : undefined;
    setLast({ text, root, problem, value: 'value' in result ? result.value : (field.value ?? null) });
    if (problem ?? typed?.problem) field.onError(problem);
    if ('value' in result) field.onChange(result.value);
  };
  const compose = (element: Control, starts: boolean): void => {
    const hasTyped = composed.current !== '';
    setComposing(starts);
    if (!starts && hasTyped && kind.name === 'string' && element.value !== (field.value ?? '')) read(element);
    if (!starts) return;
    composed.current = '';
    setLast({ ...typed, text: element.value, value: field.value ?? null, root });
  };
  return { text: typed?.text, problem: typed?.problem, read, compose };
}
