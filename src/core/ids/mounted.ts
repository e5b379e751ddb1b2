// Keeps mounted entries and forms attached to their record when the record's id changes.
import type { Engine } from '../engine/engine';
import { partsByKey, placePart } from '../engine/forms';
import { readersByKey } from '../engine/readers';
import type { Reader } from '../engine/types/reader';
import type { Target } from '../entities/target';
import { allIn } from '../helpers/sets';
import { currentTarget } from './current';

/** Moves each form whose target now resolves to another key. Calls `moveReader` for each reader that has to move. */
export function followIds(
  engine: Engine,
  moveReader: (engine: Engine, reader: Reader, target: Target) => void,
): void {
  for (const reader of allIn(readersByKey(engine))) {
    const target = currentTarget(engine, reader.target);
    if (target.key !== reader.target.key || target.view !== reader.target.view)
      moveReader(engine, reader, target);
  }
  for (const part of allIn(partsByKey(engine)))
    placePart(engine, part, part.target && currentTarget(engine, part.target));
}
