// The choices of a select, and of a group of radios or checkboxes.
import type { ReactNode } from 'react';
import { isArray, isObject } from '../../core/json/json';
import { choiceOf } from '../../core/merging/input-values';

type OptionValue = string | number | boolean | null;

/** One choice: a value, or a value with its label. */
export type SelectOption = OptionValue | { value: OptionValue; label: ReactNode; disabled?: boolean };

/** A choice. `text` is the `value` attribute of its element. */
export interface Choice {
  value: unknown;
  text: string;
  label: ReactNode;
  disabled?: boolean;
}

const toChoice = (value: unknown): Choice => ({ value, text: choiceOf(value), label: choiceOf(value) });

/** Converts the `options` prop into choices. */
export const choicesOf = (options: readonly SelectOption[] = []): Choice[] =>
  options.map((option) =>
    isObject(option) ? { ...option, text: choiceOf(option.value) } : toChoice(option),
  );

/** The choices that a field's value selects. */
export function chosenIn(value: unknown, isMultiple: unknown): Choice[] {
  if (!isMultiple) return [toChoice(value ?? null)];
  return isArray(value) ? value.map(toChoice) : [];
}
