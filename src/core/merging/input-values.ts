// Reads a native input's value, in the type that its field has.
import { nestedId } from '../conventions/row-ids';
import { asText, isArray, isFile } from '../json/json';

/** An input, a select or a text area, or what a UI kit gives in its place. */
export type InputLike = Partial<
  Pick<HTMLInputElement, 'name' | 'type' | 'checked' | 'form' | 'files' | 'multiple'> &
    Pick<HTMLSelectElement, 'selectedOptions'>
> & { value?: unknown };

/** The string that stands for a value in an option or a checkbox. For a record, this is its id. */
export const choiceOf = (value: unknown): string => nestedId(value) ?? asText(value);

/** Converts a chosen string to the type of `like`. If `like` gives no type, only "true" and "false" are converted. */
function inTypeOf(like: unknown, text: unknown): unknown {
  if (typeof like === 'number' && text === `${Number(text)}`) return Number(text);
  return typeof like !== 'string' && (text === 'true' || text === 'false') ? text === 'true' : text;
}

function isOneOfSeveral({ form, name }: InputLike): boolean {
  const inputs = Array.from(form?.elements ?? []) as InputLike[];
  return inputs.filter((input) => input.type === 'checkbox' && input.name === name).length > 1;
}

/** A field's new value, read from its input. `current` is the field's value in the draft, and `saved` in the record. */
export function readInput(input: InputLike, current: unknown, saved?: unknown): unknown {
  const { type, value, checked, selectedOptions = [] } = input;
  const like = current ?? saved;
  const items = isArray(current) ? current : [];
  const [likeItem] = [...items, ...(isArray(saved) ? saved : []), ''];
  if (type === 'number' || type === 'range') return value === '' ? null : Number(value);
  if (type === 'file') {
    // The input has the files that are chosen now, and knows nothing of the saved ones.
    const files = Array.from(input.files ?? []);
    return input.multiple ? [...items.filter((item) => !isFile(item)), ...files] : (files[0] ?? saved);
  }
  if (type === 'radio' || type === 'select-one') return inTypeOf(like, value);
  if (type === 'select-multiple') {
    const { options } = input as HTMLSelectElement;
    const offered = Array.from(options ?? [], (option) => option.value);
    return [
      ...Array.from(selectedOptions, (option) => inTypeOf(likeItem, option.value)),
      ...items.filter((item) => options && !offered.includes(choiceOf(item))),
    ];
  }
  if (type !== 'checkbox') return value;
  if (!isArray(like) && !(like == null && isOneOfSeveral(input))) return checked;
  const others = items.filter((item) => choiceOf(item) !== value);
  return checked ? [...others, inTypeOf(likeItem, value)] : others;
}
