/** Text that a person wrote cannot be understood. The caller adds where it came from. */
export class InputError extends Error {
  override name = 'InputError';
}

const excerptLengthMax = 80;

/** Quotes a piece of input for a message, shortened so that the message stays readable. */
export function quoted(text: string): string {
  const excerpt = text.length > excerptLengthMax ? `${text.slice(0, excerptLengthMax)}…` : text;
  return JSON.stringify(excerpt);
}

export function plural(count: number, singular: string, several = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : several}`;
}
