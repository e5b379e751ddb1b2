// A note's image: the saved one, and a field for another.
import type { EntityState } from 'reflorp';
import { FileField } from 'reflorp/uploads';
import type { Note } from '../entities';

export function ImageField({ note }: { note: EntityState<Note> }) {
  const { image } = note.draft.value;
  return (
    <div className="image">
      <FileField
        path="image"
        label="Image"
        accept="image/png,image/jpeg,image/gif,image/webp"
        maxSize={5_000_000}
      />
      {typeof image === 'string' && (
        <p className="reflorp-file-row">
          <img className="reflorp-file-preview" src={image} alt="The note's image" />
          <button type="button" onClick={() => note.set('image', null)}>
            Remove image
          </button>
        </p>
      )}
      {note.progress !== null && (
        <button type="button" onClick={note.cancelUpload}>
          Cancel upload
        </button>
      )}
    </div>
  );
}
