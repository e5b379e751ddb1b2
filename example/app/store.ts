// The app's own Redux store. Without one, `Container` would make its own.
import { configureStore } from '@reduxjs/toolkit';
import { reducer } from 'reflorp';

export const store = configureStore({ reducer: { reflorp: reducer } });
