'use client';
// Keeps what the user typed on screen where the value alone would not: `2.`, `-`, or a word that is being composed.
import { useRef, useState } from 'react';
import type { Wording } from '../../core/entities/messages';
import type { FieldError } from '../../core/json/errors';
import type { Root } from '../binding/root';
import type { Binding } from '../binding/use-binding';
import type { InputElement, Kind, KindProps } from './kinds';

interface Typed {
  text: string;
  /** The parsed value or, if the text could not be parsed, the field's value at that time. */
  value: unknown;
  /** What the field held before this run of typing. */
  before: unknown;
  problem?: Wording;
  root: Root | undefined;
}

/** The text and the error to show, and the handlers that keep them. */
export interface Typing {
  text: string | undefined;
  problem: FieldError | undefined;
  read: (element: InputElement) => void;
  compose: (element: InputElement, isComposing: boolean) => void;
}

/** Parses an element's text into its field, and keeps the typed text for display. */
export function useTyping(kind: Kind, props: KindProps, binding: Binding): Typing {
  const { field, root, path, isBlocked, messages, onProblem } = binding;
  const [last, setLast] = useState<Typed>();
  const [isComposing, setComposing] = useState(false);
  const composed = useRef('');
  const isCurrent =
    last?.root === root &&
    (isComposing || (last?.problem && root?.link ? isBlocked : last?.value === (field.value ?? null)));
  const typed = isCurrent ? last : undefined;
  const before = typed && (field.changed || !root?.link) ? typed.before : field.value;

  const read = (element: InputElement): void => {
    const text = element.value;
    composed.current = text;
    const result = kind.read(element, props, { current: field.value, before });
    const problem = 'problem' in result ? result.problem : undefined;
    setLast({ text, root, problem, before, value: 'value' in result ? result.value : (field.value ?? null) });
    if (problem ?? typed?.problem) onProblem(problem);
    if ('value' in result) field.onChange(result.value);
    else if (!typed?.problem) root?.link?.retract(path, before);
  };
  const compose = (element: InputElement, starts: boolean): void => {
    const hasTyped = composed.current !== '';
    setComposing(starts);
    if (!starts && hasTyped && kind.name === 'string' && element.value !== (field.value ?? '')) read(element);
    if (!starts) return;
    composed.current = '';
    setLast({ ...typed, text: element.value, value: field.value ?? null, before, root });
  };
  return {
    text: typed?.text,
    problem: typed?.problem && { message: typed.problem(messages) },
    read,
    compose,
  };
}
