/** What a filter asks of an entry's text, so that an index can pass over the entries that cannot match. */
import type { Annotations, Entry } from '@counterfoil/ledger';
import { noNeed, type TextNeed } from '@counterfoil/text';
import { matchesTraits, type Filter, type PostingTraits } from './filter';

/** All that a term about a payee, code, note or tag can read, for any posting of the entry. */
export function searchedText(entry: Entry): string {
  let text = `${entry.description}\n${entry.code ?? ''}${annotationText(entry)}`;
  for (const posting of entry.postings) text += annotationText(posting);
  return text;
}

function annotationText({ note, tags }: Annotations): string {
  let text = note === undefined ? '' : `\n${note}`;
  if (tags !== undefined) for (const [name, value] of Object.entries(tags)) text += `\n${name}\n${value}`;
  return text;
}

/** What `searchedText` has wherever a posting matches, if the posting has one of these sets of traits. */
export function textNeedOf(filter: Filter, possible: readonly PostingTraits[]): TextNeed {
  const needOf = (part: Filter): TextNeed => textNeedOf(part, possible);
  // hledger's `tag:` has an account's tag as an alternative, which most often no account has.
  const canMatch = (part: Filter): boolean =>
    possible.some((traits) => matchesTraits(part, traits) !== false);
  switch (filter.type) {
    case 'all':
      return { all: filter.filters.map(needOf) };
    case 'any':
      return { any: filter.filters.filter(canMatch).map(needOf) };
    case 'postings':
      return needOf(filter.filter);
    case 'text':
      return filter.pattern.need;
    case 'tag':
      return { all: [filter.name.need, filter.value?.need ?? noNeed] };
    default:
      return noNeed;
  }
}
