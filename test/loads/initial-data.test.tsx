import { screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { reflorp } from 'reflorp';
import { api, settle } from '../support/api';
import { createApp, note } from '../support/app';

const ONE = { id: 1, parentId: 1, load: true };

it('is fulfilled in the first render, makes no request for that mount, and shows to others', async () => {
  const app = createApp();
  const other = app.entity('note', { id: 2, parentId: 1 });
  expect(other.value).toBeNull();
  const list = app.list('notes', {
    parentId: 1,
    load: true,
    initialData: { results: [note(2)], next: '?cursor=a', count: 5 },
  });
  await settle();
  expect([list.fulfilled, list.total, other.value, api.lines]).toEqual([true, 5, note(2), []]);
  await settle(() => list.more());
  expect(api.lines).toEqual(['GET /boards/1/notes?cursor=a']);
});

it('loses to newer data, and to a delete', async () => {
  const app = createApp();
  await app.note({ summary: 'Newer' });
  await settle(
    () => (
      app.client.evict('note', { id: 2, parentId: 1 }),
      app.client.receive('note', note(3, { summary: 'Pushed' }), { parentId: 1 })
    ),
  );
  expect(app.entity('note', { ...ONE, initialData: note(1) }).value.summary).toBe('Newer');
  const list = app.list('notes', { parentId: 1, initialData: [note(1), note(2), note(3)] });
  expect(list.value.map(({ summary }) => summary)).toEqual(['Newer', 'Pushed']);
});

it('does not stand in for another id, another query, or the next user', async () => {
  const app = createApp();
  const [record, rows] = [note(1), [note(5)]];
  const one = app.entity('note', { ...ONE, initialData: record });
  const list = app.list('notes', { parentId: 1, load: true, initialData: rows });
  one.rerender({ ...ONE, id: 2, initialData: record });
  list.rerender({ parentId: 1, load: true, query: { q: 1 }, initialData: rows });
  expect([one.pending, list.pending]).toEqual([true, true]);
  await settle(app.client.reset);
  expect(app.entity('note', { id: 1, parentId: 1, initialData: record }).value).toBeNull();
});

it('says what is wrong with it', () => {
  expect(() => createApp().client.entity('board', { id: 1, initialData: { title: 'x' } })).toThrow(
    /initialData is an object with the keys \[title\]/,
  );
});

describe('a page that a server-rendered view mounts', () => {
  const entities = {
    survey: {},
    editor: { parent: 'survey', singleton: true },
    submission: { parent: 'survey' },
  };

  const Editor = reflorp(
    ({ surveyId }) => ({
      survey: { id: surveyId, optimistic: true },
      editor: { parentId: surveyId, load: true },
    }),
    { hideUntilLoaded: true },
  )(({ survey, editor }) => (
    <button onClick={() => (survey.edit({ title: 'Renamed' }), survey.save())}>
      {survey.value.title}: {editor.value.questions} questions
    </button>
  ));
  const Submissions = reflorp(
    ({ surveyId }) => ({ survey: { id: surveyId }, submissions: { parentId: surveyId, load: true } }),
    { hideUntilLoaded: true },
  )(({ survey, submissions }) => `${survey.value.title}: ${submissions.ids.length} submissions`);
  const Root = reflorp(({ surveyId, survey }) => ({
    survey: { id: surveyId, load: true, initialData: survey },
  }))(({ surveyId, page }) => {
    const Page = { editor: Editor, submissions: Submissions }[page];
    return <Page surveyId={surveyId} />;
  });

  it('fetches only what the open sub-page needs, and shows an optimistic edit in both', async () => {
    const props = { surveyId: 1, survey: { id: 1, title: 'Lunch' } };
    const { rerender } = createApp({ entities }).render(<Root {...props} page="editor" />);
    await api.reply('GET /surveys/1/editor', { questions: 3 });
    expect(api.lines).toEqual(['GET /surveys/1/editor']);
    await userEvent.click(screen.getByText('Lunch: 3 questions'));
    expect(document.body).toHaveTextContent('Renamed: 3 questions');
    rerender(<Root {...props} page="submissions" />);
    await api.reply('GET /surveys/1/submissions', [{ id: 1 }]);
    expect(document.body).toHaveTextContent('Renamed: 1 submissions');
    expect(api.lines).toEqual(['GET /surveys/1/editor', 'PATCH /surveys/1', 'GET /surveys/1/submissions']);
  });
});
