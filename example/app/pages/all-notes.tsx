// The notes of all boards, as a table with page numbers, sorting and a bulk action.
import { useState } from 'react';
import { useEntityList } from 'reflorp';
import { english, reasonOf } from 'reflorp/messages';
import { Link } from 'wouter';
import { Due } from '../components/due';
import { PageNumbers } from '../components/page-numbers';
import { Problem, Status } from '../components/status';

const COLUMNS = { summary: 'Summary', dueOn: 'Due', done: 'State' };

export function AllNotesPage() {
  const [{ page, sort }, setView] = useState({ page: 1, sort: 'summary' });
  const [chosen, setChosen] = useState<number[]>([]);
  const [problem, setProblem] = useState<string | null>(null);
  const notes = useEntityList('notes', { page, query: { sort }, load: true, keepPrevious: true });

  const toggle = (id: number) =>
    setChosen(chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen, id]);
  const finish = async () => {
    const result = await notes.call('finish', { body: { ids: chosen } });
    setProblem(result.ok ? null : reasonOf(result.failure, english));
    if (result.ok) setChosen((now) => now.filter((id) => !chosen.includes(id)));
  };
  const directionOf = (name: string) =>
    sort === name ? 'ascending' : sort === `-${name}` ? 'descending' : undefined;

  return (
    <>
      <div className="heading">
        <h1>All notes</h1>
        <button className="primary" disabled={!chosen.length} onClick={() => void finish()}>
          Mark {chosen.length || ''} as done
        </button>
      </div>
      <Problem>{problem}</Problem>
      <Status of={notes} />
      {notes.value && (
        <table className="panel table" aria-busy={notes.previous}>
          <thead>
            <tr>
              <th>
                <span className="unseen">Chosen</span>
              </th>
              {Object.entries(COLUMNS).map(([name, title]) => (
                <th key={name} aria-sort={directionOf(name)}>
                  <button onClick={() => setView({ page: 1, sort: sort === name ? `-${name}` : name })}>
                    {title}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {notes.value.map(({ id, boardId, summary, dueOn, done }) => (
              <tr key={id}>
                <td>
                  <input
                    type="checkbox"
                    aria-label={`Choose: ${summary}`}
                    checked={chosen.includes(id)}
                    onChange={() => toggle(id)}
                  />
                </td>
                <td>
                  <Link href={`/boards/${boardId}/notes/${id}`}>{summary}</Link>
                </td>
                <td>
                  <Due on={dueOn} />
                </td>
                <td>{done ? 'Done' : 'Open'}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {notes.total !== null && (
        <footer className="paging">
          <span>{notes.total === 1 ? '1 note' : `${notes.total} notes`}</span>
          <PageNumbers
            page={page}
            count={notes.pageCount ?? 0}
            onChange={(next) => setView({ page: next, sort })}
          />
        </footer>
      )}
    </>
  );
}
