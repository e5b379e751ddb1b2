// The list's owner reads `value` and hands the records down, as the peers' owners do.
import { useEntityList } from 'reflorp';
import { BOARD } from '../page/backend.js';
import { drawPages } from '../page/view.jsx';
import { createApp, showing } from './reflorp.jsx';

const List = () => drawPages([showing(useEntityList('items', { parentId: BOARD, load: true })).value ?? []]);

export const createList = () => createApp(List);
