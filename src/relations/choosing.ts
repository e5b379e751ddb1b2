// Turns the choice of a related record into an edit of ids.
import { fail } from '../core/entities/failure';
import type { Id } from '../core/entities/keys';
import { type Target, defaultsOf } from '../core/entities/target';
import { type Host, putOlder, putRealIds, whenCreated } from '../core/host';
import { refuseAs } from '../core/http/given';
import { isContainer, toJson } from '../core/json/json';
import { type Path, setIn } from '../core/json/path';
import { type Edit, applyEdits } from '../core/merging/edits';
import { confirmedValue, draftValue, shownValue, writeOf } from '../core/slice/selectors';
import { typeOfChoice } from './chosen-type';
import { intake, itemsOf } from './intake';
import { idIn, idsIn, linkForType, linksIn, linksOf, targetOf } from './links';
import { follow, show } from './showing';

/**
 * Converts a change of a relation into a change of its ids: `assignee: user` becomes `assigneeId: 7`. Any other change
 * is returned as it is.
 */
export function toIds(host: Host, target: Target, change: [Path, unknown]): [Path, unknown][] {
  const [[field, ...inner], given] = change;
  const { slice } = host;
  const declared = linksOf(target.entity).find(({ name, key }) => field === name || field === key);
  if (!declared || given === undefined) return [change];
  const draft = draftValue(slice, target);
  const typed = typeOfChoice({ slice, target }, declared, draft, inner.length ? undefined : given);
  const link = linkForType(declared, Object.values(typed)[0]);
  const { name, key, to, isMany } = link;
  const index = inner.splice(0, isMany ? 1 : 0);
  if (inner.length && inner.join() !== to.idField)
    throw new TypeError(
      `"${change[0].join('.')}" belongs to a ${to.name}. Edit it through that one's own state: useEntity('${to.name}', { id }).`,
    );
  const whole = setIn(show({ host, slice, target }, draft)[name], index, toJson(given, [name]));
  const refuse = refuseAs('The choice');
  const items = itemsOf(link, whole, refuse);

  // Store the chosen records that the store lacks, so that they show at once. Where the store has one, its copy is
  // newer.
  const related = intake(host, target);
  related.take({ [name]: whole, ...typed }, refuse);
  putOlder(host, { records: related.found()[0]?.records.filter((each) => !confirmedValue(slice, each.key)) });
  const record = shownValue(slice, target.key);
  const saved = idsIn({ ...link, isUnknown: false }, record);
  const ids = items.map((item) => {
    const id = idIn(link, item) as Id;
    const known = [...saved, shownValue(slice, targetOf(link, target, id).key)?.[to.idField]];
    // An input gives '7' for the id 7, so use the stored id with its own type.
    return known.find((each) => String(each) === `${id}`) ?? id;
  });
  // If the saved relation is empty already, keep the server's own empty value, so that clearing it is no change.
  const none = saved.length ? (link.none ?? whole) : (record?.[key] ?? null);
  const typeChanges = Object.entries(typed).flatMap(([typeKey, type]): [Path, unknown][] =>
    isContainer(given) ? [[[typeKey], type]] : [],
  );
  return [[[key], isMany ? ids : (ids[0] ?? none)], ...typeChanges];
}

/** If a write points at optimistic rows, waits for their creates, and puts their real ids into the write. */
export async function awaitIds(host: Host, target: Target, stamp: number): Promise<void> {
  const editsNow = (): readonly Edit[] => writeOf(host.slice, target.key, stamp)?.edits ?? [];
  const chosen = editsNow().flatMap(({ path, value }) =>
    linksIn(
      target.entity,
      applyEdits(shownValue(host.slice, target.key) ?? defaultsOf(target), editsNow()),
    ).flatMap((link) => idsIn(link, { [path.join()]: value }).map((id) => [link, id] as const)),
  );
  const temporary = chosen.filter(([link, id]) => targetOf(link, target, id).temporary);
  if (!temporary.length) return;
  for (const [link, id] of temporary) {
    await whenCreated(host, targetOf(link, target, id));
    if (follow({ host, slice: host.slice }, link, target, id).temporary)
      throw fail(
        'invalid',
        '',
        {},
        { [link.key]: { message: `This ${link.to.name} was never created.`, code: 'neverCreated' } },
      );
  }
  putRealIds(host, target.key, stamp);
}
