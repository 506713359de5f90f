/** Safe in a URL, a file name and a Kafka key alike. */
export const bookNamePattern = /^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$/;

export function isBookName(name: unknown): boolean {
  return typeof name === 'string' && bookNamePattern.test(name);
}
