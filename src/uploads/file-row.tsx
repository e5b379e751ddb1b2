'use client';
// One chosen file: its preview, its name, and a button that removes it.
import { type ReactElement, useEffect, useRef } from 'react';
import { type Messages, say } from '../core/entities/messages';
import { isFile } from '../core/json/json';
import { type Chosen, nameOf, sizeText } from './choices';

function Preview({ file }: { file: Blob }): ReactElement {
  const image = useRef<HTMLImageElement>(null);
  useEffect(() => {
    const url = URL.createObjectURL(file);
    image.current?.setAttribute('src', url);
    return () => URL.revokeObjectURL(url);
  }, [file]);
  return <img className="reflorp-file-preview" ref={image} alt="" height={48} />;
}

interface Props {
  file: Chosen;
  messages: Messages | undefined;
  isRefused: boolean;
  disabled: boolean | undefined;
  onRemove: () => void;
}

/** A row of a file field's list. */
export function FileRow({ file, messages, isRefused, disabled, onRemove }: Props): ReactElement {
  const { size, type } = file;
  const name = nameOf(file, messages);
  return (
    <li className="reflorp-file-row">
      {!isRefused && isFile(file) && type.startsWith('image/') && <Preview file={file} />}
      <span className="reflorp-file-name">{name}</span>{' '}
      <span className="reflorp-file-size">{sizeText(size, messages)}</span>{' '}
      <button
        type="button"
        aria-label={say(messages, 'removeFile', { name }) ?? `Remove ${name}`}
        disabled={disabled}
        onClick={onRemove}
      >
        {say(messages, 'remove') ?? 'Remove'}
      </button>
    </li>
  );
}
