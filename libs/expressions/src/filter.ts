/** Both query languages compile to a `Filter`, so the report engine knows neither. */
import { intersect, isWithin, type DateRange } from '@counterfoil/calendar';
import { postingDate, postingKind, postingStatus, type PostingKind, type Status } from '@counterfoil/ledger';
import { absolute, compare, type Quantity } from '@counterfoil/money';
import type { Pattern } from '@counterfoil/text';
import { holds, type Environment, type Scope } from './evaluate';
import type { Expression } from './expression-syntax';
import { noteOf, payeeOf, postingScope, tagsOf, type PostingInEntry } from './posting-scope';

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
  | { type: 'quantity'; operator: string; quantity: Quantity; isSigned: boolean }
  | { type: 'date'; range: DateRange }
  | { type: 'expression'; expression: Expression; environment: Environment };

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

/** `scopeOf` gives expressions more names than the posting's own. */
export function matchesPosting(filter: Filter, item: PostingInEntry, scopeOf?: () => Scope): boolean {
  return judge(filter, traitsOf(item), (detail) => judgeDetail(detail, item, scopeOf)) === true;
}

/** An account passes only terms about its name, and expressions. */
export function matchesAccount(filter: Filter, account: string, scopeOf: () => Scope): boolean {
  const traits: PostingTraits = { account, commodity: '', status: 'unmarked', kind: 'real' };
  return (
    judge(filter, traits, (detail) => detail.type === 'expression' && holds(detail.expression, scopeOf())) ===
    true
  );
}

/** Whether postings with these traits match, or undefined if it depends on the posting. */
export function matchesTraits(filter: Filter, traits: PostingTraits): boolean | undefined {
  return judge(filter, traits, () => undefined);
}

export function needsPostings(filter: Filter): boolean {
  if (filter.type === 'all' || filter.type === 'any') return filter.filters.some(needsPostings);
  if (filter.type === 'not') return needsPostings(filter.filter);
  return ['text', 'tag', 'quantity', 'date', 'expression'].includes(filter.type);
}

/** Takes out the dates that every match must have, so that they can narrow the report's range. */
export function separateDates(filter: Filter, within: DateRange): { filter: Filter; range: DateRange } {
  const terms = filter.type === 'all' ? filter.filters : [filter];
  const range = terms.reduce((so, term) => (term.type === 'date' ? intersect(so, term.range) : so), within);
  return { filter: allOf(terms.filter((term) => term.type !== 'date')), range };
}

function judge(
  filter: Filter,
  traits: PostingTraits,
  judgeRest: (detail: DetailFilter) => boolean | undefined,
): boolean | undefined {
  switch (filter.type) {
    case 'all':
    case 'any': {
      const decisive = filter.type === 'any';
      let verdict: boolean | undefined = !decisive;
      for (const part of filter.filters) {
        const partVerdict = judge(part, traits, judgeRest);
        if (partVerdict === decisive) return decisive;
        if (partVerdict === undefined) verdict = undefined;
      }
      return verdict;
    }
    case 'not': {
      const verdict = judge(filter.filter, traits, judgeRest);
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
      return judgeRest(filter);
  }
}

function judgeDetail(filter: DetailFilter, item: PostingInEntry, scopeOf?: () => Scope): boolean {
  switch (filter.type) {
    case 'text':
      return filter.pattern.test(textOf(filter.field, item));
    case 'tag':
      return Object.entries(tagsOf(item)).some(
        ([name, value]) => filter.name.test(name) && (filter.value?.test(value) ?? true),
      );
    case 'quantity': {
      const { quantity } = item.posting.amount;
      return filter.operator.includes(
        '<=>'.charAt(compare(filter.isSigned ? quantity : absolute(quantity), filter.quantity) + 1),
      );
    }
    case 'date':
      return isWithin(postingDate(item.entry, item.posting), filter.range);
    case 'expression':
      return holds(filter.expression, scopeOf?.() ?? postingScope(item, filter.environment));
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
