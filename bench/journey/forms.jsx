// The peers' forms, with react-hook-form.
import { useForm } from 'react-hook-form';
import { drawList, drawNote } from './view.jsx';

export function ListForm({ create, ...others }) {
  const { register, handleSubmit, reset } = useForm();
  const onSubmit = handleSubmit(async (fields) => (await create(fields), reset()));
  return drawList({ ...others, onSubmit, input: register('title') });
}

export function NoteForm({ note, save, back }) {
  const { register, handleSubmit } = useForm({ values: note });
  const onSubmit = handleSubmit(({ title, body }) => save({ title, body }));
  return drawNote({ note, back, onSubmit, title: register('title'), body: register('body') });
}
