// Guesses which fields are secrets, whose values a server does not send back.

/** Whether a field's name suggests a secret. A server leaves such a field out of its replies, or masks it. */
export const looksSecret = (name: string): boolean => /password|secret(?!ar)/i.test(name);
