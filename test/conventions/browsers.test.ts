import { typesOfFile } from '../../src/core/conventions/browsers/file-types';
import { hasReactAction } from '../../src/core/conventions/browsers/form-actions';

it.each([
  ['a.zip', 'application/x-zip-compressed', 'application/zip', true],
  ['A.CSV', 'application/vnd.ms-excel', 'text/csv', true],
  ['a.md', '', 'text/markdown', true],
  ['a.wav', 'audio/x-wav', 'audio/wav', true],
  ['a.xls', 'application/vnd.ms-excel', 'text/csv', false],
  ['a.zip', 'text/html', 'application/zip', false],
  ['constructor', '', 'application/zip', false],
])('takes %s of type "%s" for %s: %s', (name, type, wanted, expected) => {
  expect(typesOfFile({ name, type }).includes(wanted)).toBe(expected);
});

it.each([
  ['<form action="javascript:throw 1"><button></form>', true],
  ['<form><button formaction="javascript:throw 1"></form>', true],
  ['<form action=""><input type="hidden" name="$ACTION_ID_1"><button></form>', true],
  ['<form><button name="$ACTION_ID_1"></form>', true],
  ['<form action="/notes"><button></form>', false],
])('finds an action of React in %s: %s', (html, expected) => {
  document.body.innerHTML = html;
  expect(hasReactAction(document.querySelector('form'), document.querySelector('button'))).toBe(expected);
});
