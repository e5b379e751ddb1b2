// The public API of `reflorp/forms`. Whatever is exported here has to be kept, and a test pins the list.
export { EntityDataContext, type EntityDataValue } from './context';
export { EntityData, type EntityDataProps } from './entity-data';
export { type FieldsOf, fieldsOf } from './fields-of';
export { Field, type FieldProps } from './inputs/field';
export {
  BooleanField,
  BooleanInput,
  CheckboxGroupField,
  DateField,
  DateInput,
  NumberField,
  NumberInput,
  RadioField,
  SelectField,
  SelectInput,
  StringField,
  StringField as EntityStringField,
  StringInput,
  StringInput as EntityStringInput,
} from './inputs/inputs';
export { ReduxActions, ReduxActions as ReduxAC } from './plain/actions';
export { EntityState } from './plain/entity-state';
export { Http, type HttpClient, type HttpError, type HttpOptions, type HttpResult } from './plain/http';
export { ReduxReducers } from './plain/reducers';
export type { PlainState } from './plain/state';
export { type EntityArray, useEntityArray } from './use-entity-array';
export type { EntityField } from './binding/use-binding';
export { Control, type ControlProps, type FieldControl, useEntityField } from './use-entity-field';
export { withEntityData } from './with-entity-data';
