// Finds the mounted inputs of a draft's forms.
import { storedPath } from '../entities/relation';
import { type Path, parsePath } from '../json/path';
import type { Editor } from './engine';
import type { FormPart } from './types/form-part';

/** The mounted parts of a draft's forms that pass a test. */
export function partsOf({ engine, target }: Editor, test: (part: FormPart) => unknown): FormPart[] {
  const parts: FormPart[] = [];
  for (const part of engine.forms.get(target.key) ?? []) if (test(part)) parts.push(part);
  return parts;
}

/** The path that a part binds, as the store has it. */
export const boundPath = ({ target }: Editor, { name = '' }: FormPart): Path =>
  parsePath(storedPath(target.entity, name));
