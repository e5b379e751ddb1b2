// What every contender draws, and the count of its renders.
import { memo } from 'react';
import { z } from 'zod';

export const renders = { owner: 0, rows: 0 };
export const FIELDS = Array.from({ length: 500 }, (_, index) => `field${index}`);
export const blankForm = () => Object.fromEntries(FIELDS.map((name) => [name, '']));

export const formSchema = () =>
  z.object(Object.fromEntries(FIELDS.map((name) => [name, z.string().max(50)])));

export function drawRow({ id, title, owner }) {
  renders.rows++;
  return (
    <li id={id} title={owner.name}>
      {title}
    </li>
  );
}

export function drawList(rows) {
  renders.owner++;
  return <ul>{rows}</ul>;
}

/** `data-value` shows that the keystroke has come back through the library. */
export function drawInput(name, value, onChange) {
  renders.rows++;
  return (
    <input id={name} value={value} data-value={value} onChange={(event) => onChange(event.target.value)} />
  );
}

export function drawForm(fields) {
  renders.owner++;
  return <form>{fields}</form>;
}

const Row = memo(({ item }) => drawRow(item));

/** For the libraries whose lists hold the records. */
export const drawPages = (pages = []) =>
  drawList(pages.flat().map((item) => <Row key={item.id} item={item} />));

/** The pages with one record replaced. Pages that do not hold it stay the same. */
export const replaceIn = (pages, saved) =>
  pages.map((page) =>
    page.some(({ id }) => id === saved.id) ? page.map((item) => (item.id === saved.id ? saved : item)) : page,
  );

/** The pages with one owner replaced, in each record that embeds it. */
export const replaceOwnerIn = (pages, owner) =>
  pages.map((page) => page.map((item) => (item.owner.id === owner.id ? { ...item, owner } : item)));
