// What another entry point may use of the forms, to build a field of its own.
export { useView } from './binding/scope';
export { useBinding } from './binding/use-binding';
export type { View } from './binding/view';
export { Field, words } from './inputs/field';
