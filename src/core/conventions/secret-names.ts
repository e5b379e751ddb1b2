// Guesses which fields are secrets, whose values a server does not send back.

/** Whether a field's name suggests a secret. A server leaves such a field out of its replies, or masks it. */
export const looksSecret = (name: string): boolean => /password|secret(?!ar)/i.test(name);

/** Whether a query parameter's name suggests that its value grants access, so that a log must not show it. */
export const looksLikeCredential = (name: string): boolean =>
  looksSecret(name) || /token|signature|credential|api[-_]?key|^(key|sig|auth|jwt|pwd|otp)$/i.test(name);
