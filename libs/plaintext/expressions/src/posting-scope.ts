/** The names by which an expression speaks of a posting and its entry. */
import {
  accountDepth,
  postingDate,
  postingKind,
  postingStatus,
  unitCostPlaces,
  type Annotations,
} from '@counterfoil/ledger';
import type { Entry, Posting, Status, Tags } from '@counterfoil/ledger';
import {
  absolute,
  divide,
  formatCommodity,
  isNegative,
  isZero,
  round,
  scaleAmount,
  withPlaces,
} from '@counterfoil/money';
import { InputError, Pattern } from '@counterfoil/text';
import type { Environment, Scope } from './environment';
import { evaluate } from './evaluate';
import { parseExpression } from './expression-syntax';
import { dateOrNothing } from './functions';
import { Tally } from './tally';
import {
  DateValue,
  Subject,
  toHolding,
  type HeldLot,
  type Holding,
  type Resolver,
  type Value,
} from './value';

export interface PostingInEntry {
  entry: Entry;
  posting: Posting;
}

/** A posting has its entry's tags as well as its own. */
export function tagsOf({ entry, posting }: PostingInEntry): Tags {
  return { ...entry.tags, ...posting.tags };
}

/** A `Payee` tag stands in for the entry's description. */
export function payeeOf({ entry, posting }: PostingInEntry): string {
  return tagNamed(posting, 'Payee') || tagNamed(entry, 'Payee') || entry.description;
}

/** Ledger's tag names ignore case. */
export function tagNamed({ tags }: Annotations, wanted: string): string | undefined {
  return tags && Object.entries(tags).find(([name]) => name.toLowerCase() === wanted.toLowerCase())?.[1];
}

export function noteOf({ entry, posting }: PostingInEntry): string {
  return [posting.note, entry.note].filter(Boolean).join('\n');
}

/** A note as it stands after its semicolons, which usually means with a space before each line. */
export function noteAsWritten({ note, written }: Annotations): string | undefined {
  return written?.note ?? note?.replace(/^/gm, ' ');
}

export function displayAccount({ account, kind }: Posting): string {
  if (kind === undefined) return account;
  return kind === 'virtual' ? `(${account})` : `[${account}]`;
}

/** A posting's amount with its lot. One that has a cost but names no lot's price starts a lot on its day. */
export function holdingOf({ entry, posting }: PostingInEntry): Holding {
  const { amount, cost, lot, price } = posting;
  if (cost === undefined || lot?.price !== undefined || amount.commodity === '')
    return lot ? { ...amount, lot } : amount;
  const places = unitCostPlaces(posting);
  const quantity =
    price?.quantity ??
    (isZero(amount.quantity)
      ? cost.quantity
      : withPlaces(round(divide(cost.quantity, amount.quantity), places), 0));
  const started: HeldLot = {
    ...lot,
    price: { quantity: absolute(quantity), commodity: cost.commodity },
    date: entry.date,
    implied: true,
  };
  return { ...amount, lot: started };
}

/** What the holding was bought for. */
export function lotValueOf(holding: Holding): Holding {
  return holding.lot?.price ? scaleAmount(holding.lot.price, holding.quantity) : holding;
}

type Variable<Item> = (item: Item, args: Value[], environment: Environment) => Value | undefined;

const statusNames = (
  statusOf: (item: PostingInEntry) => Status,
): Record<string, Variable<PostingInEntry>> => ({
  cleared: (item) => statusOf(item) === 'cleared',
  pending: (item) => statusOf(item) === 'pending',
  uncleared: (item) => statusOf(item) === 'unmarked',
  status: (item) => BigInt(['unmarked', 'cleared', 'pending'].indexOf(statusOf(item))),
});

const entryNames = new Map<string, Variable<PostingInEntry>>(
  Object.entries({
    ...statusNames(({ entry }) => entry.status ?? 'unmarked'),
    date: ({ entry }) => new DateValue(entry.date),
    aux_date: ({ entry }) => dateOrNothing(entry.auxDate),
    payee: ({ entry }) => entry.description,
    magnitude: ({ entry }) => magnitudeOf(entry),
    code: ({ entry }) => entry.code ?? null,
    note: ({ entry }) => noteAsWritten(entry) ?? null,
    has_tag: ({ entry }, args, environment) => findTag([entry], args, environment) !== undefined,
    tag: ({ entry }, args, environment) => findTag([entry], args, environment) ?? null,
  } satisfies Record<string, Variable<PostingInEntry>>),
);

const postingNames = new Map<string, Variable<PostingInEntry>>(
  Object.entries({
    ...statusNames(({ entry, posting }) => postingStatus(entry, posting)),
    account: ({ posting }, args, environment) =>
      args.length > 0 ? undefined : accountSubject(posting.account, environment),
    display_account: ({ posting }) => displayAccount(posting),
    account_base: ({ posting }) => posting.account.slice(posting.account.lastIndexOf(':') + 1),
    depth: ({ posting }) => BigInt(accountDepth(posting.account)),
    amount: holdingOf,
    cost: (item) => (item.posting.cost ? { ...item.posting.cost, unrounded: true } : holdingOf(item)),
    cost_calculated: ({ posting }) => posting.costInferred === true,
    magnitude: ({ entry }) => magnitudeOf(entry),
    xact_id: ({ entry, posting }) => BigInt(entry.postings.indexOf(posting) + 1),
    has_cost: ({ posting }) => posting.cost !== undefined,
    price: (item) => lotValueOf(holdingOf(item)),
    commodity: ({ posting }, [value]) =>
      formatCommodity(value === undefined ? posting.amount.commodity : toHolding(value).commodity),
    date: ({ entry, posting }) => new DateValue(postingDate(entry, posting)),
    aux_date: ({ entry, posting }) => dateOrNothing(posting.auxDate ?? entry.auxDate),
    datetime: ({ entry, posting }) => new DateValue(postingDate(entry, posting), '00:00:00'),
    checkin: ({ posting }) => momentValue(posting.clock?.in),
    checkout: ({ posting }) => momentValue(posting.clock?.out),
    payee: payeeOf,
    code: ({ entry }) => entry.code ?? null,
    note: ({ entry, posting }) => (noteAsWritten(posting) ?? '') + (noteAsWritten(entry) ?? '') || null,
    comment: ({ posting }) => commentOf(noteAsWritten(posting)),
    real: ({ posting }) => postingKind(posting) === 'real',
    virtual: ({ posting }) => postingKind(posting) !== 'real',
    actual: ({ posting }) => !posting.generated,
    calculated: ({ posting }) => posting.amountInferred === true,
    has_tag: ({ entry, posting }, args, environment) =>
      findTag([posting, entry], args, environment) !== undefined,
    tag: ({ entry, posting }, args, environment) => findTag([posting, entry], args, environment) ?? null,
    post: (item, _, environment) => postingSubject(item, environment),
    is_account: () => false,
    xact: (item, _, environment) =>
      new Subject(item.entry.description, (name, args) =>
        entryNames.get(synonyms.get(name) ?? name)?.(item, args, environment),
      ),
    posts: ({ entry, posting }, [withOwn], environment) =>
      entry.postings
        .filter((other) => withOwn !== false || other !== posting)
        .map((other) => postingSubject({ entry, posting: other }, environment)),
  } satisfies Record<string, Variable<PostingInEntry>>),
);

const synonyms = new Map(
  Object.entries({
    ...{
      a: 'amount',
      b: 'cost',
      d: 'date',
      p: 'payee',
      X: 'cleared',
      Y: 'pending',
      R: 'real',
      L: 'actual',
      Z: 'actual',
    },
    ...{
      has_meta: 'has_tag',
      meta: 'tag',
      effective_date: 'aux_date',
      primary_date: 'date',
      actual_date: 'date',
    },
    ...{
      value_date: 'date',
      state: 'status',
      parent: 'xact',
      base: 'account_base',
      total: 'amount',
      O: 'amount',
    },
  }),
);

export function postingResolver(item: PostingInEntry, environment: Environment): Resolver {
  return (name, args) => postingNames.get(synonyms.get(name) ?? name)?.(item, args, environment);
}

export function postingScope(item: PostingInEntry, environment: Environment): Scope {
  return { environment, resolve: postingResolver(item, environment) };
}

export function momentValue(moment: string | undefined): Value {
  return moment === undefined ? null : new DateValue(moment.slice(0, 10), moment.slice(11));
}

/** A tag's value; one written with `::` is an expression. Null for a tag without a value. */
export function tagValue(holder: Annotations, name: string, environment: Environment): Value {
  const source = holder.written?.tags?.[name];
  if (typeof source === 'string')
    return evaluate(parseExpression(source, environment.syntax), { environment });
  return holder.tags?.[name] || null;
}

/** The sum of an entry's debits, at cost. */
function magnitudeOf({ postings }: Entry): Value {
  const debits = postings.filter(({ amount }) => !isNegative(amount.quantity));
  return debits.reduce((tally, { amount, cost }) => tally.add(cost ?? amount), new Tally()).value;
}

function postingSubject(item: PostingInEntry, environment: Environment): Subject {
  return new Subject(item.posting.account, postingResolver(item, environment));
}

/** The environment knows accounts by `account(NAME)`, if it knows them at all. */
function accountSubject(account: string, environment: Environment): Subject {
  return new Subject(account, (name, args) => {
    const known = environment.resolve?.('account', [account]);
    const value = known instanceof Subject ? known.resolve(name, args) : undefined;
    // Left unanswered, these would be taken for the posting's own.
    if (value === undefined && ['amount', 'total', 'count', 'note'].includes(name))
      throw new InputError(`"account.${name}" is not known in a report of postings`);
    return value;
  });
}

function findTag(
  holders: Annotations[],
  [wanted = null, value]: Value[],
  environment: Environment,
): Value | undefined {
  const { display } = environment;
  const fits = (text: string, test: Value): boolean =>
    test instanceof Pattern ? test.test(text) : text.toLowerCase() === display.text(test).toLowerCase();
  for (const holder of holders) {
    const found = Object.entries(holder.tags ?? {}).find(
      ([name, text]) => fits(name, wanted) && (value === undefined || fits(text, value)),
    );
    if (found !== undefined) return tagValue(holder, found[0], environment);
  }
  return undefined;
}

const inlineCommentLengthMax = 15;

function commentOf(note: string | undefined): string {
  if (note === undefined) return '';
  return (note.length > inlineCommentLengthMax ? '\n    ;' : '  ;') + note.replaceAll('\n', '\n    ;');
}
