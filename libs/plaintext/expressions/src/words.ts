import { InputError, quoted } from '@counterfoil/text';

/** Splits a query as a shell would: at spaces, except inside quotes, which are dropped. */
export function splitWords(text: string): string[] {
  return (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => {
    if (/^["']/.test(word.replace(/^("[^"]*"|'[^']*')/, ''))) {
      throw new InputError(`a quote is not closed in ${quoted(text)}`);
    }
    return word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2');
  });
}
