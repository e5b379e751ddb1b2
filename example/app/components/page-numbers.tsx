/** A button for each page. */
export function PageNumbers({
  page,
  count,
  onChange,
}: {
  page: number;
  count: number;
  onChange: (page: number) => void;
}) {
  return (
    <nav aria-label="Pages" className="pages">
      {Array.from({ length: count }, (_, index) => index + 1).map((number) => (
        <button key={number} aria-current={number === page && 'page'} onClick={() => onChange(number)}>
          {number}
        </button>
      ))}
    </nav>
  );
}
