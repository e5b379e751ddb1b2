import { Link, Route, Switch } from 'wouter';
import { OutboxPanel } from './components/outbox';
import { type Network, setNetwork } from './network';
import { AllNotesPage } from './pages/all-notes';
import { BoardPage } from './pages/board';
import { BoardsPage } from './pages/boards';
import { NotePage } from './pages/note';
import { PersonPage } from './pages/person';

export function App() {
  return (
    <>
      <header className="bar">
        <Link href="/" className="brand">
          Boards
        </Link>
        <Link href="/notes" className="section">
          All notes
        </Link>
        <label className="network">
          Network
          <select onChange={(event) => setNetwork(event.target.value as Network)}>
            <option value="normal">Normal</option>
            <option value="slow">Slow</option>
            <option value="failing">Failing</option>
          </select>
        </label>
      </header>
      <main>
        <Switch>
          <Route path="/">
            <BoardsPage />
          </Route>
          <Route path="/notes">
            <AllNotesPage />
          </Route>
          <Route path="/people/:id">{({ id }) => <PersonPage id={id} />}</Route>
          <Route path="/boards/:id">{({ id }) => <BoardPage key={id} id={id} />}</Route>
          <Route path="/boards/:boardId/notes/:id">
            {({ boardId, id }) => <NotePage boardId={boardId} id={id} />}
          </Route>
          <Route>
            <h1>This page does not exist</h1>
          </Route>
        </Switch>
        <OutboxPanel />
      </main>
    </>
  );
}
