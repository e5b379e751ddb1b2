// Warnings for developers, about the rows of a page.
import { areOtherIds, findParentId } from '../../conventions/foreign-keys';
import type { Id } from '../../entities/keys';
import type { Target } from '../../entities/target';
import type { ParsedPage } from '../../http/pages';
import type { PageRef } from '../../slice/slice';

function warnOfRepeatedId({ entity }: Target, rows: ParsedPage['rows']): void {
  const seen = new Set<string>();
  for (const { value } of rows) {
    const id = `${value[entity.idField] as Id}`;
    if (seen.has(id)) {
      console.warn(
        `Reflorp: two rows of a page of ${entity.plural} have the ${entity.idField} ${id}, so they show as one. ` +
          'Set idField to a field that tells them apart.',
      );
      return;
    }
    seen.add(id);
  }
}

/** Warns that a list ends at a page which the server has refused or ignored. */
export function warnOfGuessedEnd({ entity }: Target, page: PageRef | undefined): void {
  if (typeof page === 'object') {
    console.warn(
      `Reflorp: the page ${JSON.stringify(page)} of ${entity.plural} brought no new row, so the list ends here. ` +
        "If the server refuses or ignores that ?page parameter, name its own in the dialect's paging.",
    );
  }
}

function warnOfOtherParent({ entity, parent }: Target, rows: ParsedPage['rows']): void {
  const { parentField } = entity.options;
  if (!parentField || parent?.id === undefined) return;
  const ids = rows.map(
    ({ value }) => findParentId(value, parent.entity, parentField, true) as Id | null | undefined,
  );
  const other = ids.find((id) => id != null && areOtherIds(`${id}`, `${parent.id}`));
  if (other === undefined) return;
  console.warn(
    `Reflorp: the ${entity.plural} of ${parent.entity.name} ${parent.id} include one of ${parent.entity.name} ${other}. ` +
      `If the server does not filter by ?${parentField}, name its parameter in the dialect's parentFilter.`,
  );
}

/** Warns of rows that suggest a wrong configuration. */
export function warnOfRows(target: Target, rows: ParsedPage['rows']): void {
  warnOfRepeatedId(target, rows);
  warnOfOtherParent(target, rows);
}
