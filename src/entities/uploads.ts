// All that the configuration knows of files. `reflorp/uploads` has the rest, so that other apps do not pay for it.

/** A way to send files. Made by `multipart` and `uploadFirst` of `reflorp/uploads`. */
export type Uploads = {
  readonly send: (...args: never) => unknown;
};
