// Detects text replies, for requests that may be answered with CSV, a storage service's XML or the like.
import type { RawResponse } from './transport';

/** Whether a reply is text: it is no JSON, does not claim to be, and is no web page. */
export function isText({ response, text = '' }: RawResponse): boolean {
  const type = response.headers.get('content-type') ?? 'json';
  if (/json|html/.test(type) || /^\s*(<!doctype html|<html|$)/i.test(text)) return false;
  try {
    JSON.parse(text);
    return false;
  } catch {
    return true;
  }
}
