/** Both query languages compile to a `Filter`, so the report engine knows neither. */
import { intersect, isWithin, type DateRange } from '@counterfoil/calendar';
import { postingDate, postingKind, postingStatus, type PostingKind, type Status } from '@counterfoil/ledger';
import type { Pattern } from '@counterfoil/text';
import { evaluate, type Scope } from './evaluate';
import type { Expression } from './expression-syntax';
import { noteOf, payeeOf, postingScope, tagsOf, type PostingInEntry } from './posting-scope';
import { isTruthy } from './value';

export type TextField = 'payee' | 'description' | 'before-bar' | 'after-bar' | 'code' | 'note';

export type Filter =
  | { type: 'all' | 'any'; filters: Filter[] }
  | { type: 'not'; filter: Filter }
  | { type: 'account' | 'commodity'; pattern: Pattern }
  | { type: 'status'; status: Status }
  | { type: 'real' }
  | DetailFilter;

/** These need the posting itself, so totals cannot answer them. */
type DetailFilter =
  | { type: 'text'; field: TextField; pattern: Pattern }
  | { type: 'tag'; name: Pattern; value?: Pattern }
  | { type: 'date'; range: DateRange }
  | { type: 'expression'; expression: Expression; scope?: Scope };

/** What postings that are totalled together have in common. */
export interface PostingTraits {
  account: string;
  commodity: string;
  status: Status;
  kind: PostingKind;
}

export const everything: Filter = { type: 'all', filters: [] };

export function allOf(filters: Filter[]): Filter {
  return {
    type: 'all',
    filters: filters.flatMap((filter) => (filter.type === 'all' ? filter.filters : filter)),
  };
}

export function traitsOf({ entry, posting }: PostingInEntry): PostingTraits {
  const { account, amount } = posting;
  return {
    account,
    commodity: amount.commodity,
    status: postingStatus(entry, posting),
    kind: postingKind(posting),
  };
}

export function matchesPosting(filter: Filter, item: PostingInEntry): boolean {
  return judge(filter, traitsOf(item), item) === true;
}

/** Whether postings with these traits match, or undefined if it depends on the posting. */
export function matchesTraits(filter: Filter, traits: PostingTraits): boolean | undefined {
  return judge(filter, traits, undefined);
}

export function needsPostings(filter: Filter): boolean {
  if (filter.type === 'all' || filter.type === 'any') return filter.filters.some(needsPostings);
  if (filter.type === 'not') return needsPostings(filter.filter);
  return ['text', 'tag', 'date', 'expression'].includes(filter.type);
}

/** Takes out the dates that every match must have, so that they can narrow the report's range. */
export function separateDates(filter: Filter, within: DateRange): { filter: Filter; range: DateRange } {
  const terms = filter.type === 'all' ? filter.filters : [filter];
  const range = terms.reduce((so, term) => (term.type === 'date' ? intersect(so, term.range) : so), within);
  return { filter: allOf(terms.filter((term) => term.type !== 'date')), range };
}

function judge(filter: Filter, traits: PostingTraits, item: PostingInEntry | undefined): boolean | undefined {
  switch (filter.type) {
    case 'all':
    case 'any': {
      const decisive = filter.type === 'any';
      let verdict: boolean | undefined = !decisive;
      for (const part of filter.filters) {
        const partVerdict = judge(part, traits, item);
        if (partVerdict === decisive) return decisive;
        if (partVerdict === undefined) verdict = undefined;
      }
      return verdict;
    }
    case 'not': {
      const verdict = judge(filter.filter, traits, item);
      return verdict === undefined ? undefined : !verdict;
    }
    case 'account':
    case 'commodity':
      return filter.pattern.test(traits[filter.type]);
    case 'status':
      return traits.status === filter.status;
    case 'real':
      return traits.kind === 'real';
    default:
      return item && judgeDetail(filter, item);
  }
}

function judgeDetail(filter: DetailFilter, item: PostingInEntry): boolean {
  switch (filter.type) {
    case 'text':
      return filter.pattern.test(textOf(filter.field, item));
    case 'tag':
      return Object.entries(tagsOf(item)).some(
        ([name, value]) => filter.name.test(name) && (filter.value?.test(value) ?? true),
      );
    case 'date':
      return isWithin(postingDate(item.entry, item.posting), filter.range);
    case 'expression':
      return isTruthy(evaluate(filter.expression, postingScope(item, filter.scope)));
  }
}

function textOf(field: TextField, item: PostingInEntry): string {
  const { description, code } = item.entry;
  if (field === 'payee') return payeeOf(item);
  if (field === 'note') return noteOf(item);
  if (field === 'code') return code ?? '';
  // hledger reads a description as "payee | note".
  const bar = description.indexOf('|');
  if (field === 'description' || bar < 0) return description;
  return (field === 'before-bar' ? description.slice(0, bar) : description.slice(bar + 1)).trim();
}
