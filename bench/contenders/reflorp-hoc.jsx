import { reflorp } from 'reflorp';
import { BOARD } from '../page/backend.js';
import { drawList, drawRow } from '../page/view.jsx';
import { createApp, showing } from './reflorp.jsx';

const Row = reflorp(({ id }) => ({ item: { id, parentId: BOARD } }))(({ item }) => drawRow(item.value));
const List = reflorp(() => ({ items: { parentId: BOARD, load: true } }))(({ items }) =>
  drawList(showing(items).ids.map((id) => <Row key={id} id={id} />)),
);

export const createList = () => createApp(List);
