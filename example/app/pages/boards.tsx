// All boards. This page is written with the HOC, and the others with hooks.
import { type EntityListState, type EntityState, type Id, reflorp } from 'reflorp';
import { Link } from 'wouter';
import { Composer } from '../components/composer';
import { Queued } from '../components/outbox';
import { LoadMore, Status } from '../components/status';
import type { Board } from '../entities';

const Card = reflorp(({ id }: { id: Id }) => ({ board: { id } }))(
  ({ board }: { id: Id; board: EntityState<Board> }) => (
    <li>
      <Link href={`/boards/${board.id}`}>
        {board.value?.title}
        <Queued of={board} />
      </Link>
    </li>
  ),
);

function Boards({ boards, newBoard }: { boards: EntityListState<Board>; newBoard: EntityState<Board> }) {
  return (
    <>
      <h1>Your boards</h1>
      <Composer of={newBoard} field="title" placeholder="Name a new board" />
      <Status of={boards} />
      {boards.value?.length === 0 && <p className="placeholder">No boards yet. Add the first one above.</p>}
      <ul className="cards">
        {boards.ids.map((id, index) => (
          <Card key={boards.keys[index]} id={id} />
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
