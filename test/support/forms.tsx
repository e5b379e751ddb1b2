import { screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { useEntity } from 'reflorp';
import { EntityData } from 'reflorp/forms';
import { api } from './api';
import { createApp, note } from './app';

export const URL = '/boards/1/notes/1';
export const CREATE = 'POST /boards/1/notes';

/** A note's form around `fields`. It is loaded, or with `record: null` a create form. */
export async function mountForm(
  fields,
  record = {},
  { strict = true, entry = {}, validateOn, ...options } = {},
) {
  const app = createApp({ entities: { board: {}, note: { parent: 'board', ...options } } }, { strict });
  const address = { parentId: 1, ...(record ? { id: 1 } : { create: true }) };
  const form = { app, renders: 0, current: () => app.client.entity('note', address) };
  function Form() {
    const one = useEntity('note', { ...address, load: true, ...entry });
    form.renders++;
    form.state = one;
    return (
      <form onSubmit={one.save}>
        <EntityData state={one} validateOn={validateOn}>
          {fields}
        </EntityData>
        <output>{one.draft.rejected && one.draft.reason}</output>
        <button>Save</button>
        <button onClick={one.reset}>Reset</button>
      </form>
    );
  }
  form.unmount = app.render(<Form />).unmount;
  if (record) await api.reply(`GET ${URL}`, saved(record));
  return form;
}

export const errors = () => screen.queryAllByRole('alert').map((alert) => alert.textContent);
export const reason = () => screen.getByRole('status').textContent;
export const saved = (fields = {}) => note(1, fields);
/** Submits the form, and gives the request that this has made. */
export async function submit(line = `PATCH ${URL}`) {
  await click('Save');
  return api.take(line);
}
export const input = (label) => screen.getByLabelText(label);
export const click = (text) => userEvent.click(screen.getByText(text));
export async function retype(label, text) {
  await userEvent.clear(input(label));
  if (text) await userEvent.type(input(label), text);
}
