'use client';
// The panel's frame: the corner button, the tabs and the network switch.
import {
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
  useEffect,
  useId,
  useReducer,
  useRef,
  useState,
  useSyncExternalStore,
} from 'react';
import { entriesOf, hasPlugin, hostOf } from '../../core/host';
import { useClient } from '../../react/context';
import { type Log, logOf } from '../log';
import { type Network, recorderOf } from '../recording/recorder';
import { Data } from './data';
import { Drafts } from './drafts';
import { Guesses } from './guesses';
import { OutboxView } from './outbox';
import { Requests } from './requests';
import { styles } from './styles';

const TABS = { Requests, Data, Drafts, Guesses, Outbox: OutboxView };
type Tab = keyof typeof TABS;

/** How often, in ms, the open panel looks for changes. Looking keeps the panel out of the app's own updates. */
const TICK = 200;

/** Renders again when anything has changed, and once a second for the ages. */
function useChanges(log: Log): () => void {
  const [, render] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    let seen = '';
    const timer = setInterval(() => {
      const now = [
        log.version,
        log.host.version,
        entriesOf(log.host).length,
        Math.floor(Date.now() / 1000),
      ].join();
      if (now !== seen) render();
      seen = now;
    }, TICK);
    return () => clearInterval(timer);
  }, [log]);
  return render;
}

function Tabs({
  id,
  log,
  tab,
  onChoose,
}: Pick<SheetProps, 'log' | 'tab' | 'onChoose'> & { id: string }): ReactElement {
  const hasOutbox = hasPlugin(log.host, 'outbox');
  const names = (Object.keys(TABS) as Tab[]).filter((name) => name !== 'Outbox' || hasOutbox);
  const move = ({ key, currentTarget }: KeyboardEvent): void => {
    const at = names.indexOf(tab);
    const to = { ArrowRight: (at + 1) % names.length, ArrowLeft: at - 1, Home: 0, End: -1 }[key];
    if (to === undefined) return;
    onChoose(names.at(to) as Tab);
    Array.from(currentTarget.querySelectorAll('button')).at(to)?.focus();
  };
  return (
    <div role="tablist" aria-label="Views" onKeyDown={move}>
      {names.map((name) => (
        <button
          key={name}
          type="button"
          role="tab"
          id={`${id}-${name}`}
          aria-selected={name === tab}
          aria-controls={id}
          tabIndex={name === tab ? 0 : -1}
          autoFocus={name === tab}
          onClick={() => onChoose(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

interface SheetProps {
  log: Log;
  tab: Tab;
  onChoose: (tab: Tab) => void;
  onClose: () => void;
  children: ReactNode;
}

function Sheet({ log, tab, onChoose, onClose, children }: SheetProps): ReactElement {
  const id = useId();
  const render = useChanges(log);
  const [isTall, setTall] = useState(false);
  const View = TABS[tab];
  return (
    <section
      data-tall={isTall || undefined}
      className="ri-sheet"
      aria-label="Reflorp inspector"
      onKeyDown={({ key }) => key === 'Escape' && onClose()}
    >
      <div className="ri-bar">
        <strong className="ri-brand">Reflorp</strong>
        <Tabs id={id} log={log} tab={tab} onChoose={onChoose} />
        {children}
        <button
          type="button"
          aria-label="Make the inspector tall"
          aria-pressed={isTall}
          onClick={() => setTall(!isTall)}
        >
          ↕{' '}
        </button>
        <button type="button" aria-label="Close the inspector" onClick={onClose}>
          ✕
        </button>
      </div>
      <div
        className="ri-view"
        role="tabpanel"
        id={id}
        aria-labelledby={`${id}-${tab}`}
        tabIndex={0}
        key={tab}
      >
        <View log={log} render={render} />
      </div>
    </section>
  );
}

function Frame({ log }: { log: Log }): ReactElement {
  const [isOpen, setOpen] = useState(false);
  const [tab, setTab] = useState<Tab>('Requests');
  const [network, setNetwork] = useState<Network>('normal');
  const opener = useRef<HTMLButtonElement>(null);
  const wasOpen = useRef(false);
  useEffect(() => {
    if (wasOpen.current && !isOpen) opener.current?.focus();
    wasOpen.current = isOpen;
  }, [isOpen]);
  useEffect(() => recorderOf(log.host).simulate(network), [log, network]);
  return (
    <div data-reflorp-inspector="">
      <style>{styles()}</style>
      {/* It lets the end of the page scroll into view above the panel. */}
      {isOpen && <div className="ri-room" />}
      {isOpen ? (
        <Sheet log={log} tab={tab} onChoose={setTab} onClose={() => setOpen(false)}>
          <select
            aria-label="Simulate a connection"
            value={network}
            onChange={({ target }) => setNetwork(target.value as Network)}
          >
            <option value="normal">Normal network</option>
            <option value="slow">Slow network</option>
            <option value="failing">Failing network</option>
          </select>
        </Sheet>
      ) : (
        <button
          type="button"
          className="ri-opener"
          ref={opener}
          aria-label="Open the Reflorp inspector"
          onClick={() => setOpen(true)}
        >
          Reflorp{network !== 'normal' && `: ${network} network`}
        </button>
      )}
    </div>
  );
}

const neverChanges = () => (): void => undefined;

/** The inspector. A server renders nothing of it, and neither does a runtime without a page. */
export function Panel(): ReactNode {
  const host = hostOf(useClient());
  // The log starts in the render, since the entries beside the panel load before its effects have run.
  const log = host && typeof document === 'object' ? logOf(host) : undefined;
  const isHydrated = useSyncExternalStore(
    neverChanges,
    () => true,
    () => false,
  );
  return log && isHydrated ? <Frame log={log} /> : null;
}
