const DAY = new Intl.DateTimeFormat('en', { month: 'short', day: 'numeric', timeZone: 'UTC' });

/** A note's due date, if it has one. */
export function Due({ on }: { on: string | null }) {
  return on && <span className="tag">{DAY.format(new Date(on))}</span>;
}
