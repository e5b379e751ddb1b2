// Guesses a file's media types. A browser asks the operating system, and systems name the same format differently.
import { own } from '../../json/json';

/** For each extension, the names that its format goes by. */
const NAMES: Record<string, string[]> = {
  zip: ['application/zip', 'application/zip-compressed'],
  gz: ['application/gzip'],
  rar: ['application/vnd.rar', 'application/rar', 'application/rar-compressed', 'application/compressed'],
  '7z': ['application/7z-compressed', 'application/compressed'],
  csv: ['text/csv', 'application/csv', 'text/comma-separated-values', 'application/vnd.ms-excel'],
  xml: ['application/xml', 'text/xml'],
  rtf: ['application/rtf', 'text/rtf', 'application/msword'],
  md: ['text/markdown'],
  yml: ['application/yaml', 'text/yaml'],
  yaml: ['application/yaml', 'text/yaml'],
  js: ['text/javascript', 'application/javascript'],
  jpg: ['image/jpeg', 'image/jpg', 'image/pjpeg'],
  jpeg: ['image/jpeg', 'image/jpg', 'image/pjpeg'],
  heic: ['image/heic', 'image/heif'],
  ico: ['image/vnd.microsoft.icon', 'image/icon'],
  mp3: ['audio/mpeg', 'audio/mp3'],
  m4a: ['audio/mp4', 'audio/m4a'],
  wav: ['audio/wav', 'audio/wave', 'audio/vnd.wave'],
};

/** A media type without the `x-` that marks an unregistered name: `audio/x-wav` is `audio/wav`. */
export const plainType = (type: string): string => type.toLowerCase().replace('/x-', '/');

/** The media types that a file may be taken for. Its extension counts only if its own type agrees, or says nothing. */
export function typesOfFile({ name, type }: { name: string; type: string }): string[] {
  const given = plainType(type);
  const names = (own(NAMES, name.toLowerCase().split('.').at(-1) ?? '') ?? []) as string[];
  return ['', 'application/octet-stream', ...names].includes(given) ? [given, ...names] : [given];
}
