// Stores a record that no load has brought.
import { type Engine, dispatch } from '../engine/engine';
import type { Target } from '../entities/target';
import type { Fact, Insertion } from '../store/actions';
import { followMoves } from './moves';
import { tellOlderLoads } from './ordering';

/** Stores a fact that no load has brought, and says whether its record has moved. */
export function storeFact(engine: Engine, target: Target, fact: Fact, insertion?: Insertion): boolean {
  const before = engine.slice;
  tellOlderLoads(engine, { facts: [fact], insertion });
  dispatch(engine, 'received', { fact, ...(insertion && { insertion }) });
  return followMoves(engine, target, before);
}
