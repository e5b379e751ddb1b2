'use client';
import Link from 'next/link';
import { useEntityList } from 'reflorp';

export function Boards() {
  const boards = useEntityList('boards', { load: true });
  return (
    <ul>
      {boards.value?.map(({ id, title }) => (
        <li key={id}>
          <Link href={`/boards/${id}`}>{title}</Link>
        </li>
      ))}
    </ul>
  );
}
