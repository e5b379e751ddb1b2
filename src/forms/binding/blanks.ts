// What an empty input may mean to a schema.
import { isAboutType, refusesType } from '../../core/conventions/schemas';
import { mapValues, setOwn } from '../../core/helpers/objects';
import type { FormGaps, FormPart, Gap } from '../../core/host';
import { type Fields, own } from '../../core/json/json';
import { type Path, getIn, isIndex, parsePath, setIn } from '../../core/json/path';
import type { Issue } from '../../core/json/standard-schema';

/** What an input shows for no value: an empty text, an unticked box, or no choices. */
export type Blank = '' | false | never[] | undefined;

/** What a form registers with the record for one input. */
export interface InputPart extends FormPart {
  blank?: Blank;
  /** Whether the user has emptied it, as opposed to never having filled it in. */
  isCleared?: boolean;
  /** Whether it stands for an array of rows, which has no empty value of its own. */
  isArray?: boolean;
}

/** The values that may stand in for an empty input's. Each list is tried in order. */
interface StandIns {
  /** What the user may mean, such as `false` for an unticked box. The value that the schema accepts is sent. */
  fills: unknown[];
  /** Whether the input gives `null` when it is cleared, where a schema may only know a missing key. */
  mayBeAbsent?: boolean;
  /** Values that are never sent. They only make the schema give its own message instead of a generic type error. */
  probes: unknown[];
}

function standInsOf({ blank, isCleared, isArray }: InputPart, missing: unknown): StandIns {
  if (isArray) return { fills: [], probes: [''] };
  const fills: unknown[] = missing === undefined && isCleared ? [null] : [];
  // A text that was never typed stays missing, even if an empty text would pass.
  const isUntypedText = blank === '' && missing === undefined && !isCleared;
  if (blank !== undefined && !isUntypedText) fills.push(blank);
  return {
    fills,
    mayBeAbsent: blank === undefined,
    probes: blank === undefined || isUntypedText ? [''] : [],
  };
}

function withFills(record: Fields, fills: Fields): Fields {
  return Object.entries(fills).reduce((filled, [name, value]) => {
    const path = parsePath(name);
    const hasRow = !path.some(
      (key, depth) => isIndex(key) && getIn(filled, path.slice(0, depth + 1)) === undefined,
    );
    return hasRow && getIn(filled, path) == null ? (setIn(filled, path, value) as Fields) : filled;
  }, record);
}

/** Whether a schema has refused a missing value. An unticked box is `false` even if the error is about an object around it. */
function callsForFill(path: Path, next: unknown, errors: Record<string, Issue>): boolean {
  const hasErrorAt = (length: number): boolean => Object.hasOwn(errors, path.slice(0, length).join('.'));
  return hasErrorAt(path.length) || (next === false && path.some((_, depth) => hasErrorAt(depth + 1)));
}

/** Finds the gaps that a form's empty inputs leave in a record. */
export function findGaps(record: Fields, inputs: readonly [Path, InputPart][]): FormGaps {
  const fills: Fields = {};
  /** The optional fields that are checked as missing. Their `null` is still sent. */
  const absent: Path[] = [];
  /** The type errors that a probe has been tried for. */
  const probed: Record<string, Issue> = {};

  const gaps = inputs.flatMap(([path, part]): Gap[] => {
    const [name, value] = [path.join('.'), getIn(record, path)];
    if (value != null) return [];
    const { fills: values, mayBeAbsent, probes } = standInsOf(part, value);
    const isRemovable = mayBeAbsent && value === null && !isIndex(path.at(-1) ?? '');
    const errorIn = (errors: Record<string, Issue>): Issue => own(errors, name) as Issue;
    return [
      {
        path,
        values,
        isMissed: (errors) => callsForFill(path, values[0], errors),
        onTry: (fill) => setOwn(fills, name, fill),
      },
      {
        path,
        values: isRemovable ? [undefined] : [],
        isMissed: (errors) => refusesType(errorIn(errors)),
        onTry: () => absent.push(path),
      },
      {
        path,
        values: probes,
        isMissed: (errors) => isAboutType(errorIn(errors)),
        isLastResort: true,
        onTry: (_, errors) => setOwn(probed, name, errorIn(errors)),
      },
    ];
  });

  const withNulls = <T>(value: T): T => absent.reduce((all, path) => setIn(all, path, null) as T, value);
  // If a probe has only led to another type error, the first one is the truer.
  const truer = (error: Issue, name: string): Issue =>
    ((isAboutType(error) && own(probed, name)) || error) as Issue;
  return {
    gaps,
    finish: ({ errors, input, output }) => ({
      errors: mapValues({ ...probed, ...errors }, truer),
      input: withNulls(input),
      output: output && withNulls(output),
      fill: (typed) => withFills(typed, fills),
    }),
  };
}
