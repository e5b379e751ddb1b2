// Whether the server can be reached, and when to try again. Only a real request decides. The browser's own opinion is
// just a reason to make one.
import type { Failure, Refusal } from '../core/entities/failure';
import { startTimer } from '../core/helpers/timers';
import { isContainer } from '../core/json/json';

/** What a failed request means for a write. */
export type Outcome =
  /** No reply came. */
  | 'down'
  /** A reply came that may not be the server's, or that does not say whether the write has worked. */
  | 'unclear'
  | 'busy'
  | 'login'
  | 'refused';

/** Whether a reply is a web page. A hotel's portal or a proxy gives one, with any status. */
const isPage = ({ body }: Failure): boolean => typeof body === 'string' && body.startsWith('<');

/** Whether a "not found" may come from a proxy that has no server behind it, as during a deploy. An API answers in JSON. */
const isBareNotFound = ({ status, body }: Failure): boolean => status === 404 && !isContainer(body);

/** What a failure means. */
export function outcomeOf({ failure, code }: Refusal): Outcome {
  const { kind, status } = failure;
  if (kind === 'network' || kind === 'timeout') return 'down';
  if (kind === 'invalid') return 'refused';
  if (status === 401) return 'login';
  if (status === 429) return 'busy';
  const isRedirect = status === null || (status >= 300 && status < 400);
  const isUnclear =
    kind === 'parse' || isRedirect || status === 408 || status >= 500 || code === 'unconfirmed';
  return isUnclear || isPage(failure) || isBareNotFound(failure) ? 'unclear' : 'refused';
}

/** The longest pause in ms, unless the server asks for more. */
export const MAX_PAUSE = 30_000;

/** The ms to wait after some failures in a row. */
export const backOff = (failures: number): number => Math.min(1000 * 2 ** (failures - 1), MAX_PAUSE);

/** How many ms after a try a new save is a reason for another. */
const RECENT = 1000;

/** One tab's knowledge of the network. */
export class Network {
  /** Whether the latest request got no reply. */
  isDown = false;
  /** Whether a read has worked since a write last failed. Only then is a failure the write's own fault. */
  hasRead = false;
  /** Why sending has paused. */
  pausedFor: 'network' | 'login' | undefined;
  #hasEnded = false;
  #pausedAt = 0;
  #pauseCount = 0;
  #stopTimer: (() => void) | undefined;

  /** The stamp of the latest failure. A reply to a request from before it says nothing about now. */
  #failedAt = 0;
  #wait: { name: string; isOver: boolean; stop: () => void } | undefined;

  constructor(
    private readonly send: () => void,
    readonly newStamp: () => number,
  ) {}

  /** Whether a read has to succeed before a write goes out. */
  get isDoubted(): boolean {
    return this.isDown || (globalThis.navigator as Navigator | undefined)?.onLine === false;
  }

  /** Pauses the sending. A lapsed login gets no timer, since each try would ask the app to renew it. */
  pause(reason: 'network' | 'login', atLeast = 0): void {
    this.#stopTimer?.();
    this.pausedFor = reason;
    this.#pausedAt = Date.now();
    this.#failedAt = this.newStamp();
    if (reason === 'network')
      this.#setTimer(() => this.resume(), Math.max(atLeast, backOff(++this.#pauseCount)));
  }

  /** Ends a pause. */
  resume(): void {
    this.pausedFor = undefined;
    this.send();
  }

  /** Looks at the writes again after some ms. */
  lookAgainIn(delay: number): void {
    if (!this.pausedFor) this.#setTimer(this.send, delay);
  }

  /** Whether `delay` ms have passed since the first call with this name. A timer says so, since a clock can be set back. */
  hasWaited(name: string, delay: number): boolean {
    if (this.#wait?.name === name) return this.#wait.isOver;
    this.#wait?.stop();
    if (this.#hasEnded) return false;
    const end = (): void => {
      wait.isOver = true;
      this.send();
    };
    const wait = { name, isOver: false, stop: startTimer(end, delay) };
    this.#wait = wait;
    return false;
  }

  /** Stops the timers for good. A request that is under way may still fail after this. */
  end(): void {
    this.#hasEnded = true;
    this.#wait?.stop();
    this.#stopTimer?.();
  }

  #setTimer(run: () => void, delay: number): void {
    this.#stopTimer?.();
    if (!this.#hasEnded) this.#stopTimer = startTimer(run, delay);
  }

  /** Follows a request that has failed. */
  afterFailure(refusal: Refusal): void {
    if (outcomeOf(refusal) !== 'down') return;
    this.isDown = true;
    this.#failedAt = this.newStamp();
  }

  /** Follows a request that has worked. It has left at the stamp `sentAt`. */
  afterReply(sentAt: number): void {
    if (sentAt < this.#failedAt) return;
    this.isDown = false;
    this.hasRead = true;
    if (this.pausedFor) this.resume();
  }

  /** Follows a write of the outbox that is done. */
  afterDone(): void {
    this.#pauseCount = 0;
  }

  /** Follows an event of the browser that suggests a network. */
  afterHint(): void {
    if (this.pausedFor === 'network') this.resume();
  }

  /** Follows a save that has been queued. */
  afterQueued(): void {
    if (this.pausedFor && Math.abs(Date.now() - this.#pausedAt) > RECENT) this.resume();
  }
}
