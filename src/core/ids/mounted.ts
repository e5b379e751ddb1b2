// Keeps mounted entries and forms attached to their record when the record's id changes.
import type { Engine } from '../engine/engine';
import type { Reader } from '../engine/types/reader';
import type { Target } from '../entities/target';
import { addAt, allIn, removeAt } from '../helpers/sets';
import { currentTarget } from './current';

/** Moves each form whose target now resolves to another key. Calls `moveReader` for each reader that has to move. */
export function followIds(
  engine: Engine,
  moveReader: (engine: Engine, reader: Reader, target: Target) => void,
): void {
  for (const reader of allIn(engine.readers)) {
    const target = currentTarget(engine, reader.target);
    if (target.key !== reader.target.key || target.view !== reader.target.view)
      moveReader(engine, reader, target);
  }
  for (const part of allIn(engine.forms)) {
    if (!part.target) continue;
    removeAt(engine.forms, part.target.key, part);
    part.target = currentTarget(engine, part.target);
    addAt(engine.forms, part.target.key, part);
  }
}
