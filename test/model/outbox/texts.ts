// What the users type. Each text is unique and starts with its author's name, so it can be traced wherever it turns up.

export const USERS = ['ada', 'bob'];

/** `tags` holds its text in an array. */
export const FIELDS = ['title', 'body', 'tags'];

export const valueFor = (field, text) => (field === 'tags' ? [text] : text);

export const textOf = (value) => (Array.isArray(value) ? (value[0] ?? '') : value);

export const authorOf = (text) => `${text}`.split('-')[0];

/** All texts of the two users, anywhere in a value. */
export const textsIn = (value) => JSON.stringify(value ?? null).match(/\b(ada|bob)-\d+/g) ?? [];

/** The fields that a record or a draft has a value for, each with its text. */
export const textsByField = (record) =>
  FIELDS.flatMap((field) => (record?.[field] ? [[field, textOf(record[field])]] : []));
