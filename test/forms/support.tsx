import { screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { useEntity } from 'reflorp';
import { EntityData } from 'reflorp/forms';
import { api } from '../support/api';
import { createApp, note } from '../support/app';

export const URL = '/boards/1/notes/1';

/** A loaded note's form around `fields`. */
export async function mountForm(fields, record = {}, { schema, strict = true } = {}) {
  const app = createApp({ entities: { board: {}, note: { parent: 'board', schema } } }, { strict });
  const form = { app, renders: 0, current: () => app.client.entity('note', { id: 1, parentId: 1 }) };
  function Form() {
    const one = useEntity('note', { id: 1, parentId: 1, load: true });
    form.renders++;
    return (
      <form onSubmit={one.save}>
        <EntityData state={one}>{fields}</EntityData>
        <output>{one.draft.rejected && one.draft.reason}</output>
        <button>Save</button>
        <button onClick={one.reset}>Reset</button>
      </form>
    );
  }
  app.render(<Form />);
  await api.reply(`GET ${URL}`, note(1, record));
  return form;
}

export const input = (label) => screen.getByLabelText(label);
export const click = (text) => userEvent.click(screen.getByText(text));
export async function retype(label, text) {
  await userEvent.clear(input(label));
  if (text) await userEvent.type(input(label), text);
}
