import { repeatsField, withoutWholeKey } from '../../src/core/conventions/error-fields';

it.each([
  ['base', ''],
  ['tasks.1.non_field_errors', 'tasks.1'],
  ['__root__', ''],
  ['database', 'database'],
])('takes an error under %s to be about "%s"', (path, field) => {
  expect(withoutWholeKey(path)).toBe(field);
});

it.each([
  ['Blank (and 1 more error)', true],
  ['title: Blank', true],
  ['Invalid', false],
])('takes "%s" for a repeat: %s', (message, repeats) => {
  expect(repeatsField(message, ['title', 'Blank'])).toBe(repeats);
});
