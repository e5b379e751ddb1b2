// The part of `fetch` that an upload needs, built on XMLHttpRequest, since `fetch` does not report upload progress.

/**
 * Sends a request as `fetch` would. XMLHttpRequest follows every redirect, which the response's `redirected` reports.
 */
export const fetchByXhr = (
  url: string,
  { method = '', headers, body, credentials, redirect }: RequestInit,
  signal: AbortSignal,
  onProgress: (fraction: number) => void,
): Promise<Response> =>
  new Promise((resolve, reject) => {
    const xhr = new XMLHttpRequest();
    xhr.open(method, url);
    xhr.responseType = 'arraybuffer';
    xhr.withCredentials = credentials === 'include';
    for (const [name, value] of Object.entries(headers as Record<string, string>))
      xhr.setRequestHeader(name, value);
    xhr.upload.onprogress = ({ loaded, total }) => onProgress(total && loaded / total);
    xhr.onloadend = () => {
      const { status, responseURL } = xhr;
      const asked = new URL(url, (globalThis.document as Document | undefined)?.baseURI);
      asked.hash = '';
      const redirected = !!responseURL && responseURL !== asked.href;
      if (!status || (redirected && redirect === 'error')) return reject(new Error('The upload failed.'));
      const bytes = new Uint8Array(xhr.response as ArrayBuffer);
      const lines = [...xhr.getAllResponseHeaders().matchAll(/(.+?):(.*)/g)];
      const response = new Response(bytes.length ? bytes : null, {
        status,
        headers: lines.map(([, name = '', value = '']): [string, string] => [name, value]),
      });
      resolve(
        Object.defineProperties(response, { url: { value: responseURL }, redirected: { value: redirected } }),
      );
    };
    signal.addEventListener('abort', () => xhr.abort());
    xhr.send(body as XMLHttpRequestBodyInit);
  });
