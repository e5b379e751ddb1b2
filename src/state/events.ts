// The events that methods take in place of their arguments.

/** A DOM or React event, which a method takes in place of its arguments. */
export type EventLike = {
  preventDefault(): void;
};

/** A change event of an input with a `name`, or the path and the value themselves. */
export type Change = { target: object } | { property: string; value: unknown };

/** The path and the value that a change means. */
export function readChange(change: Change): [path: string, value: unknown] {
  if ('property' in change) return [change.property, change.value];
  const { name, type, value, checked, selectedOptions } = change.target as HTMLInputElement &
    Pick<HTMLSelectElement, 'selectedOptions'>;
  if (type === 'checkbox') return [name, checked];
  if (type === 'number' || type === 'range') return [name, value === '' ? null : Number(value)];
  return [name, type === 'select-multiple' ? Array.from(selectedOptions, (option) => option.value) : value];
}

/** Whether a method is being called for the user's click, key or submit. `given` is its first argument. */
export function isUserAction(given: unknown): boolean {
  const current = typeof window === 'object' ? window.event : undefined;
  const { type = '', preventDefault } = (given ?? {}) as Partial<Event>;
  const isAction = (name = ''): boolean =>
    /^(submit|click|(key|mouse|pointer)(down|up|press)|touchend)$/.test(name);
  // React Native's press has no type.
  return isAction(current?.type) || (preventDefault !== undefined && (!type || isAction(type)));
}
