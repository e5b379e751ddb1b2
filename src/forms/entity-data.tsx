'use client';
// Binds the fields inside it to data, narrows that data, and repeats its children over an array.
import {
  type Key,
  type ReactElement,
  type ReactNode,
  memo,
  useCallback,
  useContext,
  useInsertionEffect,
  useMemo,
  useState,
} from 'react';
import type { Id } from '../core/entities/keys';
import type { Messages } from '../core/entities/messages';
import { formLinkOf } from '../core/host';
import { type Fields, equal } from '../core/json/json';
import { parsePath } from '../core/json/path';
import type { EntityListState } from '../core/observers/entity-list-state';
import type { EntityState } from '../core/observers/entity-state';
import { MessagesContext } from '../react/context';
import type { Root } from './binding/root';
import { itemsAt, rowsOf } from './binding/row-keys';
import {
  type Handlers,
  type Picker,
  type Scope,
  ScopeContext,
  type ValidateOn,
  useView,
} from './binding/scope';
import { useRoot } from './binding/use-root';
import { keep } from './binding/view';
import { EntityDataContext, useContextValue } from './context';
import type { PathName, PlainState } from './plain/state';

/** The props of {@link EntityData}. `Data` is what its children see: with `iterate`, one element. */
export interface EntityDataProps<Data = Fields> extends Handlers {
  /** A record's or a list's state object, or a plain state. Without it and `data`, the parent's data is used. */
  state?: EntityState<unknown, unknown> | EntityListState<unknown, unknown> | Partial<PlainState> | null;
  /** Bare data, with no metadata. */
  data?: unknown;
  /** The same as `data`. */
  source?: unknown;
  /** Narrows to a part of the data. */
  path?: PathName;
  /** With `blur`, a record's field is validated when it loses the focus. Default: the parent's setting, or `save`. */
  validateOn?: ValidateOn;
  /** The texts of the fields inside it, for a form on a plain state. Default: the parent's, or the configuration's. */
  messages?: Messages;
  /** Renders the children once for each element of an array. In a list, each row edits its own record. */
  iterate?: boolean;
  /** Gives an element's React key. By default keys follow the rows as they move. */
  iterateKey?: (element: Data) => Key;
  /** Like `onChange`, but with the path and the data of the array element. */
  onElementChange?: Handlers<Data>['onChange'];
  /** Like `onError`, but with the path and the data of the array element. */
  onElementError?: Handlers<Data>['onError'];
  /** Nodes, or a function of the data; with `iterate`, of the element and its index. */
  children?: ReactNode | ((data: Data, index: number) => ReactNode);
}

type Props = EntityDataProps<unknown>;

interface LevelProps extends Handlers {
  root: Root;
  parent?: Scope;
  step?: PathName;
  validateOn?: ValidateOn;
  children: Props['children'];
}

const pickData: Picker<unknown> = (view, path, former) => keep(former, view.valueAt(path));

function Render({
  scope,
  render,
}: {
  scope: Scope;
  render: (data: unknown, index: number) => ReactNode;
}): ReactNode {
  return render(useView(scope.root, scope.path, pickData), Number(scope.step[0]));
}

function Level({
  root,
  parent,
  step: name,
  onChange,
  onError,
  validateOn,
  children,
}: LevelProps): ReactElement {
  const scope = useMemo((): Scope => {
    const step = parsePath(name);
    // A list's row has its own root, so its path is empty. Its step is used only in the paths of events that bubble up.
    const path = !parent ? step : parent.root === root ? [...parent.path, ...step] : [];
    return { root, parent, step, path, handlers: {} };
  }, [root, parent, name]);
  Object.assign(scope.handlers, { validateOn });
  // A transition may render for another record while this one is on screen, so the handlers wait for the commit.
  useInsertionEffect(() => void Object.assign(scope.handlers, { onChange, onError }));
  return (
    <ScopeContext.Provider value={scope}>
      <EntityDataContext.Provider value={useContextValue(scope)}>
        {typeof children === 'function' ? <Render scope={scope} render={children} /> : children}
      </EntityDataContext.Provider>
    </ScopeContext.Provider>
  );
}

const Element = memo(Level);

const Record = memo(function Record({ id, ...props }: LevelProps & { id: Id }): ReactElement {
  const link = useMemo(() => props.root.link?.row(id), [props.root, id]);
  return <Level {...props} root={useRoot(link)} />;
});

function Elements({ iterateKey, onElementChange, onElementError, children }: Props): ReactNode {
  const scope = useContext(ScopeContext) as Scope;
  const pick = useCallback<Picker<[Key, Id?][]>>(
    (view, path, former, root) => {
      const list = path.length ? undefined : view.source?.list;
      const rows = list && rowsOf(list);
      const keys = iterateKey
        ? itemsAt(view, path).map((item) => iterateKey(item))
        : (rows?.map(([, key]) => key) ?? root.rowKeys.at(view, path));
      return keep(
        former,
        keys.map((key, index): [Key, Id?] => [key, rows?.[index]?.[0]]),
      );
    },
    [iterateKey],
  );
  return useView(scope.root, scope.path, pick).map(([key, id], index) => {
    const props = {
      root: scope.root,
      parent: scope,
      step: index,
      onChange: onElementChange,
      onError: onElementError,
      children,
    };
    return id === undefined ? <Element key={key} {...props} /> : <Record key={key} id={id} {...props} />;
  });
}

function Narrowing({ root, parent, ...props }: Props & Pick<LevelProps, 'root' | 'parent'>): ReactElement {
  const { path, onChange, onError, validateOn, iterate, children } = props;
  return (
    <Level
      root={root}
      parent={parent}
      step={path}
      onChange={onChange}
      onError={onError}
      validateOn={validateOn}
    >
      {iterate ? <Elements {...props} /> : children}
    </Level>
  );
}

function Rooted(props: Props): ReactElement {
  const { state, source, data = source } = props;
  const link = formLinkOf(state);
  const bare = useMemo(() => ({ data }), [data]);
  return (
    <Narrowing
      {...props}
      root={useRoot(link, link ? undefined : ((state as Partial<PlainState> | undefined) ?? bare))}
    />
  );
}

/**
 * Binds the fields inside it to data, by their `path`. With a record's state, edits go to its draft.
 * @example <EntityData state={note}><StringField label="Summary" path="summary" /></EntityData>
 */
export function EntityData<Data = Fields>(given: EntityDataProps<Data>): ReactElement {
  const props = given as Props;
  const parent = useContext(ScopeContext);
  // Test for the prop, not its value: while `state` is still `undefined`, edits must not go to the parent's data.
  const isRoot = !parent || 'state' in props || 'data' in props || 'source' in props;
  const inherited = useContext(MessagesContext);
  // Messages that are written inline must not make every field render on each keystroke.
  const [own, setOwn] = useState(props.messages);
  if (!equal(own, props.messages)) setOwn(props.messages);
  return (
    <MessagesContext.Provider value={own ?? inherited}>
      {isRoot ? <Rooted {...props} /> : <Narrowing {...props} root={parent.root} parent={parent} />}
    </MessagesContext.Provider>
  );
}
