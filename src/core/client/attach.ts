// Makes an engine, and keeps it in step with the slice through one subscription.
import type { Store } from 'redux';
import { type Engine, newEngine, startSession, takeSlice } from '../engine/engine';
import { addHooks } from '../engine/hooks';
import { allLoads } from '../engine/load-queues';
import { readersByKey } from '../engine/readers';
import { allIn } from '../helpers/sets';
import { followIds } from '../ids/mounted';
import { own } from '../json/json';
import { loadIfMounted, moveReader } from '../loads/mounting';
import { forgetSecrets } from '../secrets/holding';
import { action } from '../slice/actions';
import { isLive } from '../slice/slice';
import { liveSlice, reportProblem } from '../slice/stored/open';
import { announce } from './announce';
import { FEATURES } from './features';

/** After a logout, aborts the former user's requests, and loads the mounted entries again. */
function restartSession(engine: Engine): void {
  const former = [engine.session, ...allLoads(engine)];
  startSession(engine);
  for (const { controller } of former) controller.abort();
  const readers = allIn(readersByKey(engine));
  for (const reader of readers) reader.notify();
  // Wait a moment: a logout usually unmounts most of the page, and those entries need no load.
  queueMicrotask(() => {
    for (const reader of readers) loadIfMounted(engine, reader);
  });
}

/** An engine for the backend on screen or, with `aside`, for the backend at that `baseUrl`. */
export function createEngine(store: Store, aside?: string): Engine {
  const read = (): unknown => own(store.getState(), 'reflorp');
  let seen = read();
  if (seen === undefined) {
    throw new Error(
      'The Redux store has no "reflorp" slice. Add it: configureStore({ reducer: { reflorp: reducer } }).',
    );
  }
  const engine = newEngine(store, liveSlice(seen), aside);
  const { slice } = engine;
  for (const feature of FEATURES) addHooks(engine, feature(engine));
  if (aside === undefined) reportProblem(slice);
  // The slice that the readers were last told about. Unlike `engine.slice`, it lacks any `initialData` that only the
  // rendering entry has seen so far.
  let announced = slice;

  store.subscribe(() => {
    const [former, next] = [seen, read()];
    if (next === former) return;
    seen = next;
    // A stored slice has been put in the place of the live one, as redux-persist does.
    if (isLive(former) && !isLive(next)) {
      if (engine.aside !== undefined) return;
      store.dispatch(action('restored', engine.slice));
      reportProblem(engine.slice);
      return;
    }
    const live = liveSlice(next);
    const isNewSession = isLive(former) && live.session !== former.session && !live.session.hasStarted;
    takeSlice(engine, live, isNewSession);
    const before = announced;
    announced = engine.slice;
    if (before.aliases !== announced.aliases && (before.aliases.length || announced.aliases.length))
      followIds(engine, moveReader);
    forgetSecrets(engine, before);
    if (isNewSession) restartSession(engine);
    else announce(engine, before);
  });
  return engine;
}
