import { zodResolver } from '@hookform/resolvers/zod';
import { useController, useForm } from 'react-hook-form';
import { FIELDS, blankForm, drawForm, drawInput, formSchema } from '../page/view.jsx';

function Input({ name, control }) {
  const { field } = useController({ name, control });
  return drawInput(name, field.value, field.onChange);
}

function Form({ resolver }) {
  const { control } = useForm({ defaultValues: blankForm(), resolver });
  return drawForm(FIELDS.map((name) => <Input key={name} name={name} control={control} />));
}

export const createForm = ({ hasSchema }) => ({
  element: <Form resolver={hasSchema ? zodResolver(formSchema()) : undefined} />,
});
