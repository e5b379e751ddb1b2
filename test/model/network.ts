// Makes each request wait twice: to be processed, and for its reply to be delivered.

export abstract class Network {
  waiting = [];
  requestCount = 0;

  /** The status and the body for a request. */
  abstract answer(request);

  fetch = (url, { method, body }) =>
    new Promise<Response>((resolve, reject) => {
      this.requestCount++;
      this.waiting.push({
        url: new URL(url, 'http://localhost'),
        method,
        sent: body && JSON.parse(body),
        resolve,
        reject,
      });
    });

  process(request) {
    if (request.status) return;
    const [status, body] = this.answer(request);
    Object.assign(request, { status, text: JSON.stringify(body) });
  }

  /** `refused` fails a request that has not been processed. `lost` drops the reply of one that has. */
  deliver(request, fate?: 'refused' | 'lost') {
    if (fate === 'refused' && !request.status) Object.assign(request, { status: 500, text: '{}' });
    this.process(request);
    this.waiting.splice(this.waiting.indexOf(request), 1);
    if (fate === 'lost') request.reject(new TypeError('lost'));
    else
      request.resolve({
        status: request.status,
        headers: new Headers(),
        arrayBuffer: async () => Buffer.from(request.text ?? ''),
      });
  }
}
