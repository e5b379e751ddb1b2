// The type that the configuration needs for files. The code is in `reflorp/uploads`, so that apps without uploads do
// not bundle it.

/** A way to send files. Made by `multipart` and `uploadFirst` of `reflorp/uploads`. */
export type Uploads = {
  readonly send: (...args: never) => unknown;
};
