'use client';
// One chosen file: its preview, its name, and a button that removes it.
import { type ReactElement, useEffect, useRef } from 'react';
import { isFile } from '../paths/json';
import { type Chosen, formatSize } from './choices';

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
  isRefused: boolean;
  disabled: boolean | undefined;
  onRemove: () => void;
}

/** A row of a file field's list. */
export function FileRow({ file, isRefused, disabled, onRemove }: Props): ReactElement {
  const { name = 'File', size, type } = file;
  return (
    <li className="reflorp-file-row">
      {!isRefused && isFile(file) && type.startsWith('image/') && <Preview file={file} />}
      <span className="reflorp-file-name">{name}</span>{' '}
      <span className="reflorp-file-size">{formatSize(size)}</span>{' '}
      <button type="button" aria-label={`Remove ${name}`} disabled={disabled} onClick={onRemove}>
        Remove
      </button>
    </li>
  );
}
