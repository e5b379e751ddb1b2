// The app in each tab: all boards with their notes, the outbox, and a memo that saves itself.
import { Container, useClient, useEntity, useEntityList } from 'reflorp';
import { useOutbox } from 'reflorp/outbox';
import { hasLogins } from './character';

/** A closed tab's draft goes only to a tab that has its form open. */
function Form({ entity, ...entry }) {
  useEntity(entity, entry);
  return null;
}

function Board({ id, hasForms, onShown }) {
  const notes = useEntityList('notes', { parentId: id, load: true });
  onShown(notes.value);
  if (!hasForms) return null;
  return [
    <Form key="board" entity="board" id={id} />,
    ...notes.ids.map((each, index) => <Form key={notes.keys[index]} entity="note" id={each} parentId={id} />),
  ];
}

function Page({ tab, character, onShown, onListed }) {
  const boards = useEntityList('boards', { load: true });
  Object.assign(tab, { client: useClient(), waiting: useOutbox() });
  onShown([boards.value, tab.waiting]);
  tab.waiting.forEach(onListed);
  const hasForms = character.openDrafts || character.crashes;
  return (
    <>
      {boards.ids.map((id, index) => (
        <Board key={boards.keys[index]} id={id} hasForms={hasForms} onShown={onShown} />
      ))}
      {hasLogins(character) && <Form entity="memo" id={1} load autosave={500} />}
    </>
  );
}

export const App = ({ configuration, ...props }) => (
  <Container configuration={configuration}>
    <Page {...props} />
  </Container>
);
