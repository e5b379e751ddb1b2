import { fireEvent, screen } from '@testing-library/react';
import { FileField, multipart } from 'reflorp/uploads';
import { click, errors, input, mountForm } from '../support/forms';
import { api, settle } from '../support/api';
import { file } from './support';

const [a, b] = [file('a.png'), file('b.pdf', 'application/pdf')];
const choose = (...files) => settle(() => fireEvent.change(input('File'), { target: { files } }));
const remove = (name) => settle(() => screen.getByRole('button', { name: `Remove ${name}` }).click());
const names = () => [...document.querySelectorAll('.reflorp-file-name')].map((name) => name.textContent);
const mount = (props, record) =>
  mountForm(<FileField path="files" label="File" {...props} />, record, { uploads: multipart() });

let previews;
beforeEach(() => {
  previews = new Set();
  let count = 0;
  jest
    .spyOn(URL, 'createObjectURL')
    .mockImplementation(() => (previews.add(`blob:${++count}`), `blob:${count}`));
  jest.spyOn(URL, 'revokeObjectURL').mockImplementation((url) => previews.delete(url));
});

it('shows a chosen file, and goes back to the saved one when that is removed', async () => {
  const form = await mount({}, { files: '/old.png' });
  await choose(a);
  expect([names(), [...previews]]).toEqual([['a.png'], [document.querySelector('img').src]]);
  await choose();
  expect(form.current().changes.files).toBe(a);
  await remove('a.png');
  expect([form.current().dirty, previews.size]).toEqual([false, 0]);
  expect(input('File')).toHaveFocus();
});

it("goes back to its own row's saved file, after the rows have moved", async () => {
  const rows = [1, 2].map((id) => ({ id, scan: `/${id}.png` }));
  const form = await mount({ path: 'rows.0.scan' }, { rows });
  await settle(() => form.current().set('rows', [rows[1], rows[0]]));
  await choose(a);
  await remove('a.png');
  expect(form.current().changes).toEqual({ rows: [rows[1], rows[0]] });
});

it('adds to an array, and previews only images', async () => {
  const form = await mount({ multiple: true }, { files: ['/old.png'] });
  await choose(a);
  await choose(b);
  expect([names(), previews.size]).toEqual([['a.png', 'b.pdf'], 1]);
  await remove('a.png');
  expect(form.current().changes).toEqual({ files: ['/old.png', b] });
});

it.each([
  ['a reset', () => click('Reset')],
  ['a logout', (form) => settle(() => form.app.client.reset())],
  ['an unmount', (form) => settle(form.unmount)],
])('frees its preview at %s', async (_, end) => {
  const form = await mount({}, {});
  await choose(a);
  await end(form);
  expect([previews.size, names()]).toEqual([0, []]);
});

it.each([
  [{ accept: 'image/*' }, b, 'b.pdf is not of a type that is accepted.'],
  [{ accept: '.PNG, text/plain' }, b, 'b.pdf is not of a type that is accepted.'],
  [{ maxSize: 1500 }, file('c', '', 'x'.repeat(1501)), 'c is too large. The limit is 1.5 kB.'],
])('blocks the save for a file that %j refuses, until it is removed', async (props, bad, message) => {
  const form = await mount({ multiple: true, ...props }, {});
  await choose(a, bad);
  await click('Save');
  expect([errors(), names(), api.open]).toEqual([[message], ['a.png', bad.name], []]);
  await remove(bad.name);
  expect([errors(), form.current().changes]).toEqual([[], { files: [a] }]);
});

it("accepts a type under the name that the user's system has for it", async () => {
  await mount({ accept: 'application/zip,text/csv', multiple: true }, {});
  await choose(file('a.zip', 'application/x-zip-compressed'), file('b.csv', 'application/vnd.ms-excel'));
  expect([names(), errors()]).toEqual([['a.zip', 'b.csv'], []]);
});
