// Links to further pages.

/** The URLs in a `Link` header (RFC 8288), by relation. */
export function parseLinks(header: string): Map<string, string> {
  const links = new Map<string, string>();
  let url = '';
  // Quoted values are taken whole, so a comma or a `rel=` inside a title means nothing.
  for (const [, target, name, quoted, bare] of header.matchAll(
    /<([^<>]*)>|;\s*([\w*-]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^\s;,]*))/g,
  )) {
    url = target ?? url;
    if (name?.toLowerCase() !== 'rel') continue;
    for (const relation of `${quoted ?? bare}`.toLowerCase().split(' ')) {
      if (!links.has(relation)) links.set(relation, url);
    }
  }
  return links;
}

/**
 * The URL to request for a page link, given the URL of the list's first page. Filters that the link omits are added
 * back. From a link to another origin only the query is used, so that credentials are never sent there.
 */
export function followLink(link: string, first: string): string {
  const own = toUrl(first);
  const url = new URL(link, own);
  // PHP gives `ids[]` back as `ids[0]`.
  const stem = (name: string): string => name.replace(/\[\d*\]/g, '');
  const given = new Set([...url.searchParams.keys()].map(stem));
  for (const [name, value] of own.searchParams)
    if (!given.has(stem(name))) url.searchParams.append(name, value);
  const moved = url.origin === own.origin && url.pathname !== own.pathname;
  return (moved ? own.origin + url.pathname : first.replace(/\?.*/, '')) + url.search;
}

/** A URL that may be relative to the page. */
export function toUrl(url: string): URL {
  return new URL(url, (globalThis.location as Location | undefined)?.href ?? 'http://localhost');
}

/**
 * A relative link, resolved against the URL that has answered, which after a redirect is not the URL that was asked.
 * It gets no more of a URL than it needs, since a server that renders a page may reach the backend by another address.
 */
export function resolveLink(link: string, answered: string, asked: string | null | undefined): string {
  if (!asked || /^(\w+:|\/)/.test(link)) return link;
  const [url, own] = [new URL(link, toUrl(answered)), toUrl(asked)];
  if (url.origin !== own.origin) return url.href;
  return link.startsWith('?') && url.pathname === own.pathname ? link : url.pathname + url.search;
}
