// Stores a record that comes from a push or a write, and not from a load.
import { type Engine, dispatch } from '../engine/engine';
import type { Target } from '../entities/target';
import type { Fact, Insertion } from '../slice/actions';
import { tellOlderLoads } from './attempts';
import { followMoves } from './moves';

/** Stores a record's data, and passes it to the loads under way. Returns whether the record has changed its parent. */
export function storeFact(engine: Engine, target: Target, fact: Fact, insertion?: Insertion): boolean {
  const before = engine.slice;
  tellOlderLoads(engine, { facts: [fact], insertion });
  dispatch(engine, 'received', { fact, ...(insertion && { insertion }) });
  return followMoves(engine, target, before);
}
