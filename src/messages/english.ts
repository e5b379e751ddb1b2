// Every message in English. They are written for users, so none names a method, a URL or an option.
import type { Messages } from '../core/entities/messages';
import { formatSize } from '../core/helpers/file-size';

const CONFLICT = 'Someone else has changed this in the meantime. Check their changes, and try again.';

function refusalFor({ status }: { status: number | null }): string {
  switch (status) {
    case 401:
      return 'You are not signed in. Sign in, and try again.';
    case 403:
      return 'You are not allowed to do this.';
    case 404:
    case 410:
      return 'This could not be found. It may have been deleted.';
    case 409:
    case 412:
      return CONFLICT;
    case 413:
      return 'This is too large to be saved.';
    case 429:
      return 'The server is busy. Wait a moment, and try again.';
    default:
      return status !== null && status >= 500
        ? 'Something went wrong on the server. Try again later.'
        : 'The server did not accept this.';
  }
}

/**
 * All messages, in English for users.
 * @example const configuration = { entities, messages: { ...english, network: 'You are offline.' } }
 */
export const english: Required<Messages> = {
  network: 'The server could not be reached. Check your connection, and try again.',
  timeout: 'The server took too long to answer. Try again.',
  http: refusalFor,
  parse: 'The answer from the server could not be understood. Try again later.',
  invalid: 'Something went wrong, and nothing was sent.',
  deleted: 'This has been deleted.',
  creating: 'This is still being created, so your latest changes have not been saved yet.',
  neverCreated: 'This was never created.',
  conflict: CONFLICT,
  outdated: 'The app has been updated since you made this change. Check it, and save it again.',
  unconfirmed: 'Your changes were sent, but it is not certain that they were saved.',
  notSaved: 'The server did not save this.',
  fields: 'Some fields need to be corrected.',
  date: 'Enter a whole date.',
  number: 'Enter a number.',
  numberTooLarge: 'Enter a smaller number.',
  numberAmbiguous: ({ whole, fraction }) => `Enter ${whole} or ${fraction}.`,
  fileType: ({ name }) => `${name} is not of a type that is accepted.`,
  fileTooLarge: ({ name, limit }) => `${name} is too large. The limit is ${limit}.`,
  fileLost: 'Choose this file again.',
  notWithFile: 'This cannot be saved together with a file. Save one, and then the other.',
  uploadTooLarge: 'The file is too large.',
  uploadCancelled: 'The upload was cancelled.',
  upload: 'Upload',
  file: 'File',
  fileSize: ({ bytes }) => formatSize(bytes),
  remove: 'Remove',
  removeFile: ({ name }) => `Remove ${name}`,
};
