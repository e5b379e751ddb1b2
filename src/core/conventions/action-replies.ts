// Guesses whether an action has answered with its own record. Ids repeat among entities, so an action on board 1 may
// well answer with comment 1.
import { type Fields, own } from '../json/json';
import { foreignKeysTo, simplified } from './foreign-keys';
import { type EntityNames, type Guessed, type ReplyParts, firstGuess } from './guess';

/** The reply to an action on a record, where the content has the same id as the record. */
export interface ActionAnswer {
  reply: ReplyParts;
  entity: EntityNames;
  /** The path of the record's URL. */
  path: string;
  content: Fields;
  /** The stored record. */
  known: Fields;
}

const withoutEnding = (url: string): string => url.replace(/(\.json)?\/?([?#].*)?$/, '');

/** A `Location` header is decisive: the reply is another record exactly if the header names another URL. */
function locationHeader({ reply, path }: ActionAnswer): boolean | undefined {
  const url = reply.headers.get('location');
  const ownEnd = withoutEnding(path).split('/').slice(-2).join('/');
  return url ? !`/${withoutEnding(url)}`.endsWith(`/${ownEnd}`) : undefined;
}

/** A foreign key to this entity suggests another record: a comment has a `boardId`, and a board has none. */
const foreignKey = ({ entity, content, known }: ActionAnswer): true | undefined =>
  foreignKeysTo(entity.name).some((key) => key in content && !(key in known)) || undefined;

/** The content names another type. JSON:API has the type beside the attributes. */
function otherType({ reply, entity, content, known }: ActionAnswer): true | undefined {
  const names = [entity.name, entity.plural].map(simplified);
  const namesOther = (key: string): boolean => {
    const type = content[key] ?? own(own(reply.body, 'data'), key);
    return typeof type === 'string' && type !== known[key] && !names.includes(simplified(type));
  };
  return ['type', 'object'].some(namesOther) || undefined;
}

/**
 * A 201 or 202 suggests a new record. But some servers answer every POST with 201, so content that has all the stored
 * record's keys is still taken for the same record.
 */
function created({ reply: { status }, content, known }: ActionAnswer): true | undefined {
  const keys = Object.keys(known);
  const hasAllKeys = keys.length > 1 && keys.every((key) => key in content);
  return ((status === 201 || status === 202) && !hasAllKeys) || undefined;
}

/** Whether an action's reply is a different record from the one that the action was called on. */
export const findOtherRecord = (answer: ActionAnswer): Guessed<boolean> | undefined =>
  firstGuess([locationHeader, foreignKey, otherType, created], answer);
