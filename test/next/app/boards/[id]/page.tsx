import { Hydrate } from 'reflorp';
import { prefetch } from '../../prefetch';
import { Board } from './board';

export default async function Page({ params }: { params: Promise<{ id: string }> }) {
  const { id } = await params;
  const state = await prefetch((client) => client.load('board', { id }));
  return (
    <Hydrate state={state}>
      <Board id={id} />
    </Hydrate>
  );
}
