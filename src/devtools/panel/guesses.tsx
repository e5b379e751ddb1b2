'use client';
// What has been guessed about replies, and the dialect that would declare it.
import { type ReactElement, useRef, useState } from 'react';
import type { Found, Read } from '../events';
import { type Suggestion, suggest } from '../suggesting';
import { Empty, TableHead, type ViewProps } from './parts';
import { PARTS, placeOf } from './words';

function Code({ entity, code }: Suggestion): ReactElement {
  const block = useRef<HTMLPreElement>(null);
  const [copied, setCopied] = useState<{ code: string; text: string }>();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(code);
      setCopied({ code, text: 'Copied.' });
    } catch {
      // A page without HTTPS has no clipboard.
      if (block.current) getSelection()?.selectAllChildren(block.current);
      setCopied({ code, text: 'Selected. Copy it with the keyboard.' });
    }
  };
  return (
    <div className="ri-draft">
      <h2>{entity ? `Add this to the dialect of ${entity}` : 'Add this to the dialect'}</h2>
      <pre ref={block}>{code}</pre>
      <button type="button" onClick={copy}>
        Copy
      </button>{' '}
      <span role="status">{copied?.code === code && copied.text}</span>
    </div>
  );
}

/** The view of the guesses. */
export function Guesses({ log }: ViewProps): ReactElement {
  const all = [...log.observed.values()];
  const guesses = all.flatMap(({ entity, read }) =>
    (Object.entries(read) as [keyof Read, Found][]).flatMap(([part, found]) =>
      found.guessed ? { name: entity.name, part, found } : [],
    ),
  );
  if (!guesses.length) return <Empty>Nothing has been guessed about the replies so far.</Empty>;
  return (
    <div className="ri-columns">
      <div className="ri-draft">
        <h2>Guessed about the replies so far</h2>
        <table aria-label="Guesses">
          <TableHead names={['Entity', 'Part', 'Guess']} />
          <tbody>
            {guesses.map(({ name, part, found }) => (
              <tr key={`${name} ${part}`}>
                <td>{name || 'an endpoint'}</td>
                <td>{PARTS[part]}</td>
                <td>
                  <code>{placeOf(found)}</code>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div>
        {suggest(all).map((suggestion) => (
          <Code key={suggestion.entity ?? ''} {...suggestion} />
        ))}
      </div>
    </div>
  );
}
