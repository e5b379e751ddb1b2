'use client';
import { useSuspenseEntity } from 'reflorp';
import { EntityData, StringField } from 'reflorp/forms';

export function Board({ id }: { id: string }) {
  const board = useSuspenseEntity('board', { id });
  return (
    <form onSubmit={board.save}>
      <h1>{board.value.title}</h1>
      <EntityData state={board}>
        <StringField path="motto" label="Motto" />
      </EntityData>
      <button disabled={!board.dirty}>Save</button>
    </form>
  );
}
