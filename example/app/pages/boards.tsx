// All boards. This page is written with the HOC, and the others with hooks.
import { type EntityListState, type EntityState, reflorp } from 'reflorp';
import { Link } from 'wouter';
import { Composer } from '../components/composer';
import { LoadMore, Status } from '../components/status';
import type { Board } from '../entities';

function Boards({ boards, newBoard }: { boards: EntityListState<Board>; newBoard: EntityState<Board> }) {
  return (
    <>
      <h1>Your boards</h1>
      <Composer of={newBoard} field="title" placeholder="Name a new board" />
      <Status of={boards} />
      {boards.value?.length === 0 && <p className="placeholder">No boards yet. Add the first one above.</p>}
      <ul className="cards">
        {boards.value?.map(({ id, title }) => (
          <li key={id}>
            <Link href={`/boards/${id}`}>{title}</Link>
          </li>
        ))}
      </ul>
      <LoadMore of={boards} />
    </>
  );
}

export const BoardsPage = reflorp(() => ({
  boards: { load: true },
  newBoard: { entity: 'board', create: true },
}))(Boards);
