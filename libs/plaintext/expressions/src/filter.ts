/** Both query languages compile to a `Filter`, so the report engine knows neither. */
import { intersect, isWithin, type DateRange } from '@counterfoil/calendar';
import {
  postingAuxDate,
  postingDate,
  postingKind,
  postingStatus,
  type Entry,
  type Posting,
  type PostingKind,
  type Status,
  type Tags,
} from '@counterfoil/ledger';
import { absolute, compare, type Quantity } from '@counterfoil/money';
import type { Pattern } from '@counterfoil/text';
import type { Environment, Scope } from './environment';
import { tagPairsOf } from './comment-tags';
import { holds } from './evaluate';
import type { Expression } from './expression-syntax';
import { noteOf, payeeOf, postingScope, tagsOf, type PostingInEntry } from './posting-scope';

export type TextField = 'payee' | 'description' | 'before-bar' | 'after-bar' | 'code' | 'note';

export type Filter =
  | { type: 'all' | 'any'; filters: Filter[] }
  | { type: 'not'; filter: Filter }
  /** An entry matches if one posting, or every posting, matches the whole of the filter. */
  | { type: 'postings'; filter: Filter; needs: 'one' | 'every' }
  | { type: 'account' | 'commodity'; pattern: Pattern }
  | { type: 'accountWhere'; test(account: string): boolean }
  | { type: 'commodityWhere'; test(commodity: string): boolean }
  | { type: 'status'; status: Status }
  | { type: 'real' }
  | UnitFilter
  | DetailFilter;

/** Totals can answer it where they are kept by unit. */
interface UnitFilter {
  type: 'unit';
  units: ReadonlySet<string>;
}

/** These need the posting itself, so totals cannot answer them. */
type DetailFilter =
  | { type: 'text'; field: TextField; pattern: Pattern }
  | { type: 'tag'; name: Pattern; value?: Pattern; isHledgers?: true }
  | { type: 'quantity'; operator: string; quantity: Quantity; isSigned: boolean }
  | { type: 'date'; range: DateRange }
  | { type: 'auxDate'; range: DateRange }
  | { type: 'expression'; expression: Expression; environment: Environment };

/** What postings that are totalled together have in common. */
export interface PostingTraits {
  account: string;
  commodity: string;
  status: Status;
  kind: PostingKind;
  /** Only where totals are kept by unit. */
  flow?: { unit?: string };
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

/** A term about postings holds for an entry if any of them meets it. Dates and status are the entry's own. */
export function matchesEntry(filter: Filter, entry: Entry): boolean {
  if (filter.type === 'all') return filter.filters.every((part) => matchesEntry(part, entry));
  if (filter.type === 'any') return filter.filters.some((part) => matchesEntry(part, entry));
  if (filter.type === 'not') return !matchesEntry(filter.filter, entry);
  if (filter.type === 'postings') {
    const passes = (posting: Posting): boolean => matchesPosting(filter.filter, { entry, posting });
    return entry.postings.some(passes) && (filter.needs === 'one' || entry.postings.every(passes));
  }
  const isOwn =
    ['text', 'date', 'auxDate', 'status'].includes(filter.type) ||
    (filter.type === 'tag' && entry.postings.length === 0);
  const postings = isOwn ? [{ account: '', amount: { quantity: '0', commodity: '' } }] : entry.postings;
  return postings.some((posting) => matchesPosting(filter, { entry, posting }));
}

/** Only the top-level terms that speak of one of these things. */
export function termsAbout(filter: Filter, types: Filter['type'][]): Filter {
  const isAbout = (term: Filter): boolean =>
    'filter' in term
      ? isAbout(term.filter)
      : 'filters' in term
        ? term.filters.some(isAbout)
        : types.includes(term.type);
  return allOf((filter.type === 'all' ? filter.filters : [filter]).filter(isAbout));
}

export function withoutTerms(filter: Filter, terms: Filter): Filter {
  const [all, unwanted] = [filter, terms].map((part) => (part.type === 'all' ? part.filters : [part]));
  return allOf(all?.filter((term) => !unwanted?.includes(term)) ?? []);
}

export function hasTag(tags: Tags | undefined, wanted: { name: Pattern; value?: Pattern }): boolean {
  return Object.entries(tags ?? {}).some(
    ([name, value]) => wanted.name.test(name) && (wanted.value?.test(value) ?? true),
  );
}

/** An account passes only terms about its name, and expressions. */
export function matchesAccount(filter: Filter, account: string, scopeOf?: () => Scope): boolean {
  const traits: PostingTraits = { account, commodity: '', status: 'unmarked', kind: 'real' };
  return (
    judge(
      filter,
      traits,
      (detail) =>
        detail.type === 'expression' && scopeOf !== undefined && holds(detail.expression, scopeOf()),
    ) === true
  );
}

/** Whether postings with these traits match, or undefined if it depends on the posting. */
export function matchesTraits(filter: Filter, traits: PostingTraits): boolean | undefined {
  return judge(filter, traits, () => undefined);
}

export function needsPostings(filter: Filter): boolean {
  if (filter.type === 'all' || filter.type === 'any') return filter.filters.some(needsPostings);
  if ('filter' in filter) return needsPostings(filter.filter);
  return ['text', 'tag', 'quantity', 'date', 'auxDate', 'expression', 'unit'].includes(filter.type);
}

/** A `Pattern.literal` that the account of every match has, if the filter says so plainly. */
export function accountLiteralOf(filter: Filter): string | undefined {
  if (filter.type === 'account') return filter.pattern.literal;
  const isRequired = filter.type === 'all' || (filter.type === 'any' && filter.filters.length === 1);
  return isRequired ? filter.filters.map(accountLiteralOf).find(Boolean) : undefined;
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
  judgeRest: (detail: DetailFilter | UnitFilter) => boolean | undefined,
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
    case 'postings':
      return judge(filter.filter, traits, judgeRest);
    case 'commodityWhere':
      return filter.test(traits.commodity);
    case 'accountWhere':
      return filter.test(traits.account);
    case 'status':
      return traits.status === filter.status;
    case 'real':
      return traits.kind === 'real';
    case 'unit':
      return traits.flow ? filter.units.has(traits.flow.unit ?? '') : judgeRest(filter);
    default:
      return judgeRest(filter);
  }
}

function judgeDetail(
  filter: DetailFilter | UnitFilter,
  item: PostingInEntry,
  scopeOf?: () => Scope,
): boolean {
  switch (filter.type) {
    case 'text':
      return filter.pattern.test(textOf(filter.field, item));
    case 'tag':
      if (!filter.isHledgers || filter.value === undefined) return hasTag(tagsOf(item), filter);
      return [item.posting, item.entry]
        .flatMap(tagPairsOf)
        .some(([name, value]) => filter.name.test(name) && filter.value?.test(value));
    case 'quantity': {
      const { quantity } = item.posting.amount;
      return filter.operator.includes(
        '<=>'.charAt(compare(filter.isSigned ? quantity : absolute(quantity), filter.quantity) + 1),
      );
    }
    case 'unit':
      return filter.units.has(item.entry.unit ?? '');
    case 'date':
      return isWithin(postingDate(item.entry, item.posting), filter.range);
    case 'auxDate':
      return isWithin(postingAuxDate(item.entry, item.posting), filter.range);
    case 'expression':
      return holds(filter.expression, scopeOf?.() ?? postingScope(item, filter.environment));
  }
}

function textOf(field: TextField, item: PostingInEntry): string {
  if (field === 'payee') return payeeOf(item);
  if (field === 'note') return noteOf(item);
  return headingText(field, item.entry);
}

export function headingText(
  field: Exclude<TextField, 'payee' | 'note'>,
  { description, code }: Entry,
): string {
  if (field === 'code') return code ?? '';
  // hledger reads a description as "payee | note".
  const bar = description.indexOf('|');
  if (field === 'description' || bar < 0) return description;
  return (field === 'before-bar' ? description.slice(0, bar) : description.slice(bar + 1)).trim();
}
