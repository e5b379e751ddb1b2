// One reader finds the fields' errors, wherever a backend puts them.
import { api, settle } from '../support/api';
import { createApp } from '../support/app';

it.each([
  [
    'Spring',
    { errors: [{ entity: 'Board', property: 'title', invalidValue: '', message: 'Blank' }] },
    '',
    { title: 'Blank' },
  ],
  [
    'Symfony',
    {
      type: 'about:blank',
      title: 'Failed',
      detail: 'tasks[0].label: Blank',
      violations: [{ propertyPath: 'tasks[0].label', title: 'Blank' }],
    },
    '',
    { 'tasks.0.label': 'Blank' },
  ],
  [
    'Strapi',
    {
      data: null,
      error: {
        message: '2 errors',
        details: { errors: [{ path: ['style', 'x'], message: 'Low', name: 'E' }] },
      },
    },
    '2 errors',
    { 'style.x': 'Low' },
  ],
  [
    'class-validator',
    { statusCode: 400, message: [{ property: 'title', constraints: { isNotEmpty: 'Blank' } }] },
    '',
    { title: 'Blank' },
  ],
  ['any other list', { meta: { problems: [{ field: 'title', reason: 'Taken' }] } }, '', { title: 'Taken' }],
  ['Django, with texts', { title: 'Taken.', summary: 'Vague.' }, '', { title: 'Taken.', summary: 'Vague.' }],
  ['Django, with one text', { title: 'Taken.' }, '', { title: 'Taken.' }],
  ['a problem document', { title: 'Bad Request', status: 400 }, 'Bad Request', {}],
  [
    'several sentences',
    { errors: ['Title is blank', 'Too late!', 'Try again'] },
    'Title is blank. Too late! Try again',
    {},
  ],
])('reads %s', async (_, body, summary, fields) => {
  const board = createApp().entity('board', { create: true });
  await settle(() => (board.edit({ title: 'New' }), board.save()));
  await api.reply('POST /boards', body, 400);
  const described = Object.entries(fields).map(([path, message]) => `${path}: ${message}`);
  expect([board.reason, Object.keys(board.fieldErrors)]).toEqual([
    `${summary} ${described.join('; ')}`.trim(),
    Object.keys(fields),
  ]);
});
