import { typesOfFile } from '../../src/core/conventions/browsers/file-types';
import { hasReactAction } from '../../src/core/conventions/browsers/form-actions';
import { locksPreventCaching } from '../../src/core/conventions/browsers/page-cache';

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

it.each([
  ['Mozilla/5.0 (X11; Linux x86_64; rv:153.0) Gecko/20100101 Firefox/153.0', true],
  [
    'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Safari/537.36',
    false,
  ],
  ['Mozilla/5.0 (iPhone) AppleWebKit/605.1.15 (KHTML, like Gecko) FxiOS/153.0 Safari/605.1.15', false],
  [undefined, false],
])('takes a Web Lock to keep a page of %s out of the cache: %s', (userAgent, expected) => {
  expect(locksPreventCaching(userAgent)).toBe(expected);
});
