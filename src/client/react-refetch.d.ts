declare module 'react-refetch/lib/PromiseState.js' {
  const PromiseState: unknown;
  export default PromiseState;
}
