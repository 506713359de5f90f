/** hledger's auto posting rules. They are plain data, so a book can keep them and apply them to a report. */
import type { PeriodContext } from '@counterfoil/calendar';
import {
  matchesPosting,
  parseHledgerQuery,
  splitWords,
  type AccountFacts,
  type Filter,
} from '@counterfoil/expressions';
import {
  balancingRules,
  completePostings,
  writtenPostings,
  type Annotations,
  type AutoRule,
  type Entry,
  type KnownPlaces,
  type Posting,
  type PostingDraft,
} from '@counterfoil/ledger';
import { absolute, decimalPlaces, scaleAmount, withPlaces } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import { annotate } from './comments';

export class AutoPostings {
  private readonly rules: (AutoRule & { filter: Filter })[];

  constructor(
    rules: AutoRule[],
    context: PeriodContext & AccountFacts,
    private readonly places: KnownPlaces,
  ) {
    this.rules = rules.map((rule) => ({
      ...rule,
      filter: parseHledgerQuery(splitWords(rule.query), context),
    }));
  }

  get isEmpty(): boolean {
    return this.rules.length === 0;
  }

  postsTo(account: string): boolean {
    return this.rules.some(({ postings }) => postings.some((posting) => posting.account === account));
  }

  /** Each rule's postings follow the one that it matches, and later rules see them. With `keepsBlanks`, one without an amount is printed so. */
  apply(entry: Entry, { keepsBlanks = false } = {}): Entry {
    let { postings } = entry;
    for (const rule of this.rules) {
      postings = writtenPostings({ postings }).flatMap((parts) => {
        const matched = parts.filter((posting) => matchesPosting(rule.filter, { entry, posting }));
        const added = rule.postings.flatMap((template) =>
          matched
            .slice(0, template.isFactor ? undefined : 1)
            .map((part) => instantiate(template, rule.query, part)),
        );
        return [...parts, ...added];
      });
      if (postings.length > postingsMax)
        throw new InputError(`auto postings may give a transaction at most ${postingsMax} postings`);
    }
    if (postings.length === entry.postings.length) return entry;
    const drafts = postings.map((posting): PostingDraft => {
      if (posting.generated && posting.amountInferred) return { ...posting, amount: undefined };
      const draft = { ...posting };
      delete draft.amountInferred;
      return posting.costInferred && posting.cost
        ? { ...draft, totalPrice: { ...posting.cost, quantity: absolute(posting.cost.quantity) } }
        : draft;
    });
    const completion = completePostings(drafts, balancingRules.hledger, this.places);
    if (!completion.ok) throw new InputError(`with its auto postings, ${completion.refusal.detail}`);
    const written = entry.postings.filter(({ generated }) => !generated).values();
    const completed = completion.postings.map((posting) =>
      posting.generated
        ? { ...posting, amountInferred: keepsBlanks ? posting.amountInferred : undefined }
        : (written.next().value ?? posting),
    );
    return withTag({ ...entry, postings: completed }, 'modified', '', 'beside');
  }
}

const postingsMax = 10_000;

/** A copy with a tag added to its last comment line, or on a line of its own. Queries also know it with an underscore before it. */
export function withTag<Holder extends Annotations>(
  holder: Holder,
  name: string,
  value: string,
  where: 'beside' | 'below',
): Holder {
  const text = `${name}: ${value}`.trimEnd();
  const lines = [
    ...(holder.written?.noteBelow === 'wholly' ? [''] : []),
    ...(holder.note?.split('\n') ?? ['']),
  ];
  lines.push(where === 'below' ? text : [lines.pop(), text].filter(Boolean).join(', '));
  const copy = { ...holder, note: undefined, written: lines[0] ? undefined : { noteBelow: 'wholly' } };
  for (const line of lines[0] ? lines : lines.slice(1))
    annotate(copy, ` ${line}`, [
      [name, value],
      [`_${name}`, value],
    ]);
  return copy;
}

function instantiate(
  { isFactor, ...template }: AutoRule['postings'][number],
  query: string,
  matched: Posting,
): Posting {
  const { amount } = template;
  const posting: Posting = { ...template, amount: amount ?? matched.amount, generated: true };
  posting.account = template.account.replaceAll('%account', () => matched.account);
  if (matched.date !== undefined) posting.date ??= matched.date;
  if (matched.auxDate !== undefined) posting.auxDate ??= matched.auxDate;
  if (amount === undefined) posting.amountInferred = true;
  else {
    const { quantity } = isFactor ? scaleAmount(matched.amount, amount.quantity) : amount;
    // In another commodity, the product keeps the factor's decimals.
    const places = isFactor && amount.commodity ? decimalPlaces(amount.quantity) : undefined;
    posting.amount = {
      quantity: places === undefined ? quantity : withPlaces(quantity, places),
      commodity: amount.commodity || matched.amount.commodity,
    };
  }
  if (isFactor && amount?.commodity === '') {
    if (matched.price) posting.price ??= matched.price;
    const total = matched.costInferred ? matched.cost : matched.totalPrice;
    if (total) {
      const share = absolute(scaleAmount(total, amount.quantity).quantity);
      const places = matched.costInferred ? decimalPlaces(total.quantity) : 0;
      posting.totalPrice ??= { ...total, quantity: withPlaces(share, places) };
    }
  }
  const isDated =
    (template.date ?? template.auxDate) === undefined && (posting.date ?? posting.auxDate) !== undefined;
  const dates = `[${posting.date ?? ''}${posting.auxDate ? `=${posting.auxDate}` : ''}]`;
  if (isDated) posting.note = posting.note ? `${dates}, ${posting.note}` : dates;
  return withTag(posting, 'generated-posting', `= ${query}`, 'beside');
}
