// The app in each tab: all boards with their notes, the outbox, and a memo that saves itself.
import { memo } from 'react';
import { Container, useClient, useEntity, useEntityList } from 'reflorp';
import { useOutbox } from 'reflorp/outbox';
import { hasLogins } from './character';

/** A closed tab's draft goes only to a tab that has its form open. */
const Form = memo(function Form({ entity, ...entry }) {
  useEntity(entity, entry);
  return null;
});

const Board = memo(function Board({ id, hasForms, onShown }) {
  const notes = useEntityList('notes', { parentId: id, load: true });
  onShown?.(notes.value);
  if (!hasForms) return null;
  return [
    <Form key="board" entity="board" id={id} />,
    ...notes.ids.map((each, index) => <Form key={notes.keys[index]} entity="note" id={each} parentId={id} />),
  ];
});

function Boards({ hasForms, onShown }) {
  const boards = useEntityList('boards', { load: true });
  onShown?.(boards.value);
  return boards.ids.map((id, index) => (
    <Board key={boards.keys[index]} id={id} hasForms={hasForms} onShown={onShown} />
  ));
}

function Outbox({ tab, onShown, onListed }) {
  Object.assign(tab, { client: useClient(), waiting: useOutbox() });
  onShown?.(tab.waiting);
  tab.waiting.forEach(onListed);
  return null;
}

export function App({ configuration, character, tab, onShown, onListed }) {
  const onUsersData = hasLogins(character) ? onShown : undefined;
  return (
    <Container configuration={configuration}>
      <Boards hasForms={character.openDrafts || character.crashes} onShown={onUsersData} />
      <Outbox tab={tab} onShown={onUsersData} onListed={onListed} />
      {hasLogins(character) && <Form entity="memo" id={1} load autosave={500} />}
    </Container>
  );
}
