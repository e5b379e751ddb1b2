// Files in drafts: uploads with progress, saved like any other field.
export { FileField, type FileFieldProps } from './file-field';
export { multipart } from './multipart';
export { type UploadContext, uploadFirst } from './upload-first';
