import { createAsyncStoragePersister } from '@tanstack/query-async-storage-persister';
import { PersistQueryClientProvider } from '@tanstack/react-query-persist-client';
import { storageFor } from './storage.js';
import * as plain from './tanstack.jsx';

export function createList(options) {
  const persistOptions = { persister: createAsyncStoragePersister({ storage: storageFor(options) }) };
  return plain.createList(options, (props) => (
    <PersistQueryClientProvider {...props} persistOptions={persistOptions} />
  ));
}
