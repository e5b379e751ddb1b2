// One row for each shape of a refusal: the shape's name, the body, and what is read from it.
import { findErrors } from '../../src/core/conventions/error-shapes';

it.each([
  ['plainText', 'Not allowed', 'Not allowed', {}],
  ['plainText', '<h1>Oops</h1>', undefined, {}],
  ['errorList', { violations: [{ propertyPath: 'title', message: 'Blank' }] }, undefined, { title: 'Blank' }],
  ['errorList', { detail: [{ loc: ['body', 'tasks', 1], msg: 'Bad' }] }, undefined, { 'tasks.1': 'Bad' }],
  ['nestJs', { statusCode: 400, error: 'Bad', message: ['title must be set', 'No'] }, undefined, { title: 'title must be set', '': 'No' }],
  ['aspNet', { title: 'Invalid', errors: { 'Style.Color': ['Odd'] } }, 'Invalid', { 'style.color': 'Odd' }],
  ['errorsKey', { message: 'Invalid', errors: { title: ['Blank', 'Short'] } }, 'Invalid', { title: 'Blank' }],
  ['errorsKey', { errors: [{ detail: 'Odd', source: { pointer: '/data/attributes/a~1b~01' } }] }, undefined, { '.a/b~1': 'Odd' }],
  ['stripe', { error: { param: 'amount', message: 'Low' } }, 'Low', { amount: 'Low' }],
  ['detailList', { detail: [{ msg: 'One' }, { msg: 'Two' }] }, undefined, { '': 'One. Two' }],
  ['messageOnly', { detail: 'Too late', title: 'Gone' }, 'Too late', {}],
  ['fieldMap', { message: ['Blank'], tasks: [{}, { label: ['Long'] }] }, undefined, { message: 'Blank', 'tasks.1.label': 'Long' }],
])('%s reads %j', (by, body, message, fieldErrors) => {
  expect(findErrors({ status: 422, headers: new Headers(), body })).toEqual({ by, value: { message, fieldErrors } });
}); // prettier-ignore

it('takes no fields from a body that does not say the input was wrong', () => {
  expect(findErrors({ status: 500, headers: new Headers(), body: { path: '/notes' } })).toBeUndefined();
});

it.each([
  [[], 'messageOnly'],
  [['title'], 'fieldMap'],
])('reads a lone title, of a record with the fields %j, by %s', (fields, by) => {
  expect(findErrors({ status: 400, headers: new Headers(), body: { title: 'Taken' } }, fields).by).toBe(by);
});
