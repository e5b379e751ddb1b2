// The one door to the core's state, for every entry point. It is private: no app can import it.

// A plugin's life
export { definePlugin, hasPlugin, pluginOptions } from './plugins';
export { attachHooks, hostOf, onAction, perHost, perUser } from './host';
export { listenToPage } from '../page/listening';

// What is going on
export {
  entriesOf,
  inputsOf,
  isFromStorage,
  isLoading,
  knownRealIds,
  relatedKeys,
  resolveTarget,
} from './views';
export { formLinkOf } from './forms';

// Changing the data
export {
  dropEdits,
  dropStored,
  followOtherTab,
  learnRealId,
  markStale,
  putOlder,
  putPushed,
  putStored,
  removeRecord,
  resetStore,
} from './data';
export { allowCollection, notifyEntries, notifyOwnerOf } from './entries';

// Reading from the server
export { fetchPage, fetchRecord, requestLoad, sendBeside, storeRelated } from './requests';

// Writes
export { amendTurn, awaitRelated, newStamp, outgoingFields, putRealIds, whenCreated } from './turns';
export { queueInstead, showWaiting } from './waiting';
export { endWrite, sendWrite } from './replay';

export type { SkipReason, Written } from '../engine/hooks';
export type { Includer, Relations, Viewer } from '../engine/relations';
export type { Entry } from '../engine/types/entry';
export type { FormGaps, FormPart, Gap } from '../engine/types/form-part';
export type { Host } from '../engine/types/host';
export type { Commit, WriteTurn } from '../engine/types/write';
export type { FileSupport, Save, Sender } from '../engine/uploads';
export type { FormLink, FormView } from '../observers/form-link';
export type { PluginInstance } from './plugins';
export type { Replay, WriteOutcome } from './replay';
export type { Amendment } from './turns';
export type { MountedEntry } from './views';
export type { GivenBack, WaitingChange, WaitingWrite } from './waiting';
