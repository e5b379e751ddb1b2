import { Hydrate } from 'reflorp';
import { Boards } from './boards';
import { prefetch } from './prefetch';

export default async function Page() {
  const state = await prefetch((client) => client.load('boards'));
  return (
    <Hydrate state={state}>
      <Boards />
    </Hydrate>
  );
}
