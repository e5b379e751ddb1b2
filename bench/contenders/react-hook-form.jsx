import { useController, useForm } from 'react-hook-form';
import { FIELDS, blankForm, drawForm, drawInput } from '../page/view.jsx';

function Input({ name, control }) {
  const { field } = useController({ name, control });
  return drawInput(name, field.value, field.onChange);
}

function Form() {
  const { control } = useForm({ defaultValues: blankForm() });
  return drawForm(FIELDS.map((name) => <Input key={name} name={name} control={control} />));
}

export const createForm = () => ({ element: <Form /> });
