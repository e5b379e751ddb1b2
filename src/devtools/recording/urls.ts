// Takes secrets out of a URL, or out of a message that quotes one.
import { looksLikeCredential } from '../../core/conventions/secret-names';
import type { Entity } from '../../core/entities/registry';
import { type Host, inputsOf, perUser } from '../../core/host';
import { snake } from '../../core/json/casing';

/** Shorter secrets would be found in any URL. */
const MIN_LENGTH = 4;

/** The core forgets a secret once it is saved, but a request that was waiting may still have it. */
const seenSecrets = /* @__PURE__ */ perUser('seen secrets', () => new Set<string>());

/** A text without the passwords of its URLs, their secret parameters, and whatever was typed as a secret. */
export function withoutSecrets(host: Host, entity: Entity | undefined, text: string): string {
  const declared = (entity?.options.secret ?? []).map(snake);
  const isSecret = (name: string): boolean =>
    looksLikeCredential(name) || name.split(/%5[BD]|[[\].]/i).some((key) => declared.includes(snake(key)));
  for (const secret of inputsOf(host).secrets) seenSecrets(host).add(String(secret));
  const typed = [...seenSecrets(host)].filter(({ length }) => length >= MIN_LENGTH);
  const hasTyped = (part: string): boolean =>
    typed.some((secret) => new URLSearchParams(`a=${part}`).get('a')?.includes(secret));
  return typed
    .reduce((rest, secret) => rest.replaceAll(secret, '•••'), text)
    .replace(/[^/?&=#\s]+/g, (part) => (hasTyped(part) ? '•••' : part))
    .replace(/\/\/[^/?#\s]*@/g, '//•••@')
    .replace(/([?&])([^=&#\s]+)=[^&#\s]*/g, (pair, mark: string, name: string) =>
      isSecret(name) ? `${mark}${name}=•••` : pair,
    );
}
