// Reflorp's slice, stored whole by redux-persist.
import { combineReducers, configureStore } from '@reduxjs/toolkit';
import { persistReducer, persistStore } from 'redux-persist';
import { reducer } from 'reflorp';
import * as plain from './reflorp.jsx';
import { storageFor } from './storage.js';

function setUp(options) {
  const store = configureStore({
    reducer: persistReducer(
      { key: 'bench', storage: storageFor(options) },
      combineReducers({ reflorp: reducer }),
    ),
  });
  persistStore(store);
  return { store };
}

export const createList = (options) => plain.createList(options, setUp(options));
export const createForm = (options) => plain.createForm(options, setUp(options));
