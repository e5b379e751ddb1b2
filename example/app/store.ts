// The Redux store. It is kept in the tab's session storage, so unsaved drafts survive a reload.
import { combineReducers, configureStore } from '@reduxjs/toolkit';
import { FLUSH, PERSIST, persistReducer, persistStore } from 'redux-persist';
import storage from 'redux-persist/es/storage/session';
import { reducer } from 'reflorp';

export const store = configureStore({
  reducer: persistReducer({ key: 'boards', storage }, combineReducers({ reflorp: reducer })),
  middleware: (defaults) => defaults({ serializableCheck: { ignoredActions: [FLUSH, PERSIST] } }),
});

const persistor = persistStore(store);
// redux-persist writes on a timer, which a reload would not wait for.
addEventListener('pagehide', () => void persistor.flush());
