import { postingDate, postingKind, postingStatus, weightOf } from '@counterfoil/ledger';
import type { Entry, Posting, Tags } from '@counterfoil/ledger';
import { Pattern } from '@counterfoil/text';
import type { Scope } from './evaluate';
import { DateValue, toText, type Value } from './value';

export interface PostingInEntry {
  entry: Entry;
  posting: Posting;
}

/** A posting has its entry's tags as well as its own. */
export function tagsOf({ entry, posting }: PostingInEntry): Tags {
  return { ...entry.tags, ...posting.tags };
}

/** A `Payee` tag on a posting stands in for the entry's description. */
export function payeeOf({ entry, posting }: PostingInEntry): string {
  return posting.tags?.['Payee'] || entry.tags?.['Payee'] || entry.description;
}

export function noteOf({ entry, posting }: PostingInEntry): string {
  return [posting.note, entry.note].filter(Boolean).join('\n');
}

const variables = new Map<string, (item: PostingInEntry, args: Value[]) => Value>([
  ['account', ({ posting }) => posting.account],
  ['amount', ({ posting }) => posting.amount],
  ['cost', ({ posting }) => weightOf(posting)],
  ['commodity', ({ posting }) => posting.amount.commodity],
  ['date', ({ entry, posting }) => new DateValue(postingDate(entry, posting))],
  ['payee', payeeOf],
  ['note', noteOf],
  ['code', ({ entry }) => entry.code ?? null],
  ['cleared', ({ entry, posting }) => postingStatus(entry, posting) === 'cleared'],
  ['pending', ({ entry, posting }) => postingStatus(entry, posting) === 'pending'],
  ['uncleared', ({ entry, posting }) => postingStatus(entry, posting) === 'unmarked'],
  ['real', ({ posting }) => postingKind(posting) === 'real'],
  ['virtual', ({ posting }) => postingKind(posting) !== 'real'],
  ['has_tag', (item, args) => findTag(item, args) !== undefined],
  ['tag', (item, args) => findTag(item, args) ?? null],
]);

export function postingScope(item: PostingInEntry, outer?: Scope): Scope {
  return (name, args) => {
    const variable = variables.get(name);
    return variable === undefined ? outer?.(name, args) : variable(item, args);
  };
}

function findTag(item: PostingInEntry, [name = null, value]: Value[]): string | undefined {
  const fits = (text: string, wanted: Value): boolean =>
    wanted instanceof Pattern ? wanted.test(text) : text === toText(wanted);
  const tags = Object.entries(tagsOf(item));
  return tags.find(([key, text]) => fits(key, name) && (value === undefined || fits(text, value)))?.[1];
}
