// The texts of ours that a user can see, and how one is looked up.

/** A text, or a function that makes it from some details. */
type Message<Details = Record<never, never>> = string | ((details: Details) => string);

/** What is known of a failure. `status` is `null` if no reply came. */
type OfFailure = { status: number | null };

/** Texts for users, by code. A code that is left out keeps the built-in English, which is written for developers. */
export type Messages = {
  /** No reply came. */
  network?: Message<OfFailure>;
  /** No reply came in time. */
  timeout?: Message<OfFailure>;
  /** The server refused, and gave no words of its own. */
  http?: Message<OfFailure>;
  /** The reply could not be read. */
  parse?: Message<OfFailure>;
  /** A mistake in the app kept the request from being sent. */
  invalid?: Message<OfFailure>;
  /** The record, or its parent, has been deleted. */
  deleted?: Message;
  /** A save was refused because the first save of the new record is still under way. */
  creating?: Message;
  /** The record, or a record that it refers to, was shown optimistically and then not created. */
  neverCreated?: Message;
  /** A save was held back because someone else has changed the same field. */
  conflict?: Message;
  /** The server answered a save, but we could not find out what it has stored. */
  unconfirmed?: Message;
  /** A write in the outbox comes from another version of the app, and waits for the user to check it. */
  outdated?: Message;
  /** On a field: the server ignored the new value. */
  notSaved?: Message;
  /** A save failed, and each error is shown by its field. */
  fields?: Message;
  /** On a field: the date is half typed. */
  date?: Message;
  /** On a field: the text is no number. */
  number?: Message;
  /** On a field: the number is too large to be exact. */
  numberTooLarge?: Message;
  /** On a field: the text has two readings, such as `whole: '1500'` and `fraction: '1.500'`. */
  numberAmbiguous?: Message<{ whole: string; fraction: string }>;
  /** On a field: `accept` refuses the file. */
  fileType?: Message<{ name: string }>;
  /** On a field: `maxSize` refuses the file. `limit` has been through `fileSize`. */
  fileTooLarge?: Message<{ name: string; limit: string }>;
  /** On a field: the page was reloaded, so the chosen file is gone. */
  fileLost?: Message;
  /** On a field: a multipart request cannot carry this value. */
  notWithFile?: Message;
  /** The server refused an upload for its size. */
  uploadTooLarge?: Message;
  /** The user has cancelled the upload. */
  uploadCancelled?: Message;
  /** The label of an upload's progress bar. */
  upload?: Message;
  /** The name of a file that has none. */
  file?: Message;
  /** A file's size. */
  fileSize?: Message<{ bytes: number }>;
  /** The text of the button that removes a file. */
  remove?: Message;
  /** The accessible name of that button. */
  removeFile?: Message<{ name: string }>;
};

/** The name of a message. */
export type MessageCode = keyof Messages;

/** A text that depends on the messages in use. Keeping the function lets the text follow a change of language. */
export type Wording = (messages: Messages | undefined) => string;

/** The app's text for a code, if it has one. */
export function say(
  messages: Messages | undefined,
  code: MessageCode | undefined,
  details: object = {},
): string | undefined {
  const message = code && messages?.[code];
  return typeof message === 'function' ? message(details as never) : message;
}

/** The app's text for a code, or else the built-in text. */
export const wording =
  (code: MessageCode, builtIn: string, details?: object): Wording =>
  (messages) =>
    say(messages, code, details) ?? builtIn;
