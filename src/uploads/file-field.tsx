'use client';
// A file input that shows the chosen files and the upload's progress.
import {
  type ChangeEvent,
  type ForwardRefExoticComponent,
  type InputHTMLAttributes,
  type ReactNode,
  type RefAttributes,
  forwardRef,
  useEffect,
  useId,
  useImperativeHandle,
  useRef,
  useState,
} from 'react';
import { type Wording, say } from '../core/entities/messages';
import { isArray, isFile } from '../core/json/json';
import { Field, type View, useBinding, useView, words } from '../forms/interface';
import { type Chosen, isChosen, nameOf, problemOf, savedAt } from './choices';
import { FileRow } from './file-row';

/** The props of {@link FileField}. Any others go to the input. */
export interface FileFieldProps extends Omit<
  InputHTMLAttributes<HTMLInputElement>,
  'type' | 'name' | 'value' | 'defaultValue' | 'onChange' | 'onError'
> {
  /** The path that it edits in the nearest `EntityData`. With `multiple`, chosen files are added to the array there. */
  path: string | number;
  label?: ReactNode;
  /** The most bytes that one file may have. */
  maxSize?: number;
}

const progressOf = ({ source }: View): number | null => source?.progress ?? null;

/**
 * Makes the native input show the names of the draft's files. It gets empty stand-ins, so that choosing the same file
 * again still fires a change.
 */
function showNames(input: HTMLInputElement | null, files: readonly string[]): void {
  if (!input || typeof DataTransfer !== 'function') return;
  const names = new DataTransfer();
  for (const name of files) names.items.add(new File([], name));
  input.files = names.files;
}

/**
 * Chooses files for a draft whose entity has `uploads`. A file that `accept` or `maxSize` refuses blocks the save until
 * it is removed.
 * @example <FileField path="image" label="Image" accept="image/*" maxSize={5_000_000} />
 */
export const FileField: ForwardRefExoticComponent<FileFieldProps & RefAttributes<HTMLInputElement>> =
  /* @__PURE__ */ forwardRef(function FileField(props: FileFieldProps, ref) {
    const ownId = useId();
    const { path: name, label, id = ownId, maxSize, ...native } = props;
    const limits = { maxSize, accept: props.accept };
    const input = useRef<HTMLInputElement>(null);
    const binding = useBinding({ path: name }, { showsError: true, input });
    const { field, root, path, isBlocked, messages, onBlur, onProblem } = binding;
    const progress = useView(root, path, progressOf);
    const [lastRefused, setRefused] = useState<File[]>([]);
    const { value, error } = field;
    const items = [value ?? []].flat() as unknown[];
    const refused = isBlocked ? lastRefused : [];
    const chosen = [...items.filter(isChosen), ...refused];
    useImperativeHandle(ref, () => input.current as HTMLInputElement, []);
    useEffect(() =>
      showNames(
        input.current,
        items.filter(isFile).map((file) => nameOf(file, messages)),
      ),
    );

    const refuse = (files: File[]): void => {
      const problem: Wording = (texts) => files.map((file) => problemOf(file, limits, texts)).join(' ');
      setRefused(files);
      onProblem(files.length ? problem : undefined);
    };
    const choose = ({ currentTarget }: ChangeEvent<HTMLInputElement>): void => {
      const files = Array.from(currentTarget.files ?? []);
      const good = files.filter((file) => !problemOf(file, limits));
      const isChosenAgain = (item: unknown): boolean =>
        isChosen(item) && !isFile(item) && good.some((file) => file.name === item.name);
      if (good.length)
        field.onChange(props.multiple ? [...items.filter((item) => !isChosenAgain(item)), ...good] : good[0]);
      refuse(files.length ? files.filter((file) => !good.includes(file)) : refused);
    };
    const remove = (file: Chosen): void => {
      const view = root?.read();
      if (items.includes(file))
        field.onChange(
          isArray(value)
            ? value.filter((item) => item !== file)
            : (savedAt(view?.base, view?.valueAt([]), path) ?? null),
        );
      refuse(refused.filter((each) => each !== file));
      input.current?.focus();
    };

    return (
      <Field label={label} htmlFor={id} error={error} changed={field.changed} className="reflorp-file-field">
        <input
          {...native}
          {...(field.readOnly && { disabled: true })}
          type="file"
          id={id}
          ref={input}
          className={words('reflorp-input reflorp-file', props.className)}
          required={props.required && !items.length}
          aria-invalid={!!error || props['aria-invalid']}
          aria-describedby={words(props['aria-describedby'], error && `${id}-error`)}
          onChange={choose}
          onBlur={(event) => {
            props.onBlur?.(event);
            onBlur();
          }}
        />
        {chosen.length > 0 && (
          <ul className="reflorp-files">
            {chosen.map((file, index) => (
              <FileRow
                key={index}
                file={file}
                messages={messages}
                isRefused={!items.includes(file)}
                disabled={props.disabled}
                onRemove={() => remove(file)}
              />
            ))}
          </ul>
        )}
        {field.updating && typeof progress === 'number' && items.some(isFile) && (
          <progress
            className="reflorp-progress"
            aria-label={say(messages, 'upload') ?? 'Upload'}
            value={progress}
          />
        )}
      </Field>
    );
  });
