/** `xact`: a new transaction from a few words and the last one like it. */
import { addDays, parseDate, weekdayNames, weekdayOf, type IsoDate } from '@counterfoil/calendar';
import {
  balancingRules,
  completePostings,
  sortAccounts,
  type Entry,
  type Posting,
  type PostingDraft,
} from '@counterfoil/ledger';
import { negateAmount, type Amount } from '@counterfoil/money';
import { InputError, Pattern, quoted } from '@counterfoil/text';
import { entriesLike, latestFirst } from '../likeness';
import { EntryPrinter } from './print-text';
import type { Request } from './request';

interface PostingSketch extends Pick<PostingDraft, 'amount' | 'price' | 'totalPrice'> {
  isFrom: boolean;
  account?: string;
}

export interface Sketch {
  date?: IsoDate;
  payee?: string;
  code?: string;
  note?: string;
  postings: PostingSketch[];
}

export function sketchOf({ words, today, environment }: Request): Sketch {
  const sketch: Sketch = { postings: [] };
  const rest = [...words];
  const next = (after: string): string => rest.shift() ?? fail(`"${after}" needs something after it`);
  const amountIn = (text: string): Amount | undefined => {
    const written = environment.syntax.scanAmount(text, 0);
    return written?.end === text.length ? written.amount : undefined;
  };
  const dateIn = (text: string): IsoDate =>
    environment.syntax.readDate?.(text) ?? parseDate(text, Number(today.slice(0, 4)));
  const add = (posting: PostingSketch): PostingSketch => (sketch.postings.push(posting), posting);
  let open: PostingSketch | undefined;
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const weekday = weekdayNames.findIndex((name) => [name, name.slice(0, 3)].includes(word.toLowerCase()));
    const amount = amountIn(word);
    if (sketch.date === undefined && /^\d+[-/]\d+([-/]\d+)?$|^\d+\.\d+\.\d+$/.test(word))
      sketch.date = dateIn(word);
    else if (sketch.date === undefined && weekday >= 0)
      sketch.date = addDays(today, -((weekdayOf(today) - weekday + 6) % 7) - 1);
    else if (sketch.date === undefined && word === 'yday') sketch.date = addDays(today, -1);
    else if (word === 'on') sketch.date = dateIn(next(word));
    else if (word === 'at') sketch.payee = next(word);
    else if (word === 'code' || word === 'note') sketch[word] = next(word);
    else if (word === 'to' || word === 'from') {
      if (open === undefined || open.account !== undefined) open = add({ isFrom: false });
      Object.assign(open, { account: next(word), isFrom: word === 'from' });
    } else if (word === '@' || word === '@@') {
      const priced = sketch.postings.at(-1) ?? fail(`"${word}" needs a posting before it`);
      priced[word === '@' ? 'price' : 'totalPrice'] =
        amountIn(next(word)) ?? fail(`"${word}" needs an amount after it`);
    } else if (word === 'rest') continue;
    else if (sketch.payee === undefined) sketch.payee = word;
    else if (amount === undefined) {
      if (open === undefined || open.account !== undefined) open = add({ isFrom: false });
      open.account = word;
    } else {
      (open ?? add({ isFrom: false })).amount = amount;
      open = undefined;
    }
  }
  return withBothSides(sketch);
}

function withBothSides(sketch: Sketch): Sketch {
  const { postings } = sketch;
  const last = postings.at(-1);
  if (last === undefined) return sketch;
  // A lone account at the end is where the money came from.
  if (postings.length > 1 && last.account !== undefined && last.amount === undefined) last.isFrom = true;
  if (postings.every(({ isFrom }) => isFrom)) postings.unshift({ isFrom: false });
  else if (postings.every(({ isFrom }) => !isFrom)) postings.push({ isFrom: true });
  return sketch;
}

export async function* draftText(request: Request): AsyncIterable<string> {
  const {
    date = request.today,
    payee = fail('it needs at least a payee'),
    code,
    note,
    postings: sketched,
  } = sketchOf(request);
  const { source } = request.input;
  const entries = await latestFirst(source);
  const pattern = new Pattern(payee);
  const model =
    entriesLike(payee, entries)[0] ?? entries.find(({ description }) => pattern.test(description));
  if (model === undefined && sketched.length === 0)
    fail(`no earlier transaction is like ${quoted(payee)}, and no accounts were given`);
  const hasAmounts = sketched.some(({ amount }) => amount !== undefined);
  const drafts =
    sketched.length === 0
      ? (model?.postings ?? [])
          .filter(({ generated }) => !generated)
          .map((posting) => copyOf(posting, !posting.amountInferred))
      : sketched.map((sketch) => filledIn(sketch, modelPosting(sketch, model, entries), hasAmounts));
  const completion = completePostings(
    drafts,
    balancingRules.ledger,
    (commodity) => source.catalog.styleOf(commodity).precision,
  );
  if (!completion.ok) fail(completion.refusal.detail);
  const entry: Entry = {
    date,
    description: model?.description ?? payee,
    code,
    note,
    postings: completion.postings,
  };
  yield new EntryPrinter(request, false).entry({
    ...entry,
    written: note === undefined ? undefined : { note },
  });
}

function modelPosting(
  { account, isFrom }: PostingSketch,
  model: Entry | undefined,
  entries: Entry[],
): Posting | string {
  const balanced = model?.postings.filter(({ kind, generated }) => kind !== 'virtual' && !generated) ?? [];
  if (account === undefined)
    return balanced.at(isFrom ? -1 : 0) ?? (isFrom ? 'Liabilities:Unknown' : 'Expenses:Unknown');
  const pattern = new Pattern(account);
  const own = model?.postings.find((posting) => pattern.test(posting.account));
  if (own !== undefined) return own;
  const all = entries.flatMap(({ postings }) => postings);
  const known = sortAccounts(new Set(all.map((posting) => posting.account))).find((name) =>
    pattern.test(name),
  );
  return all.find((posting) => posting.account === known) ?? account;
}

function filledIn(
  { amount, isFrom, price, totalPrice }: PostingSketch,
  model: Posting | string,
  hasAmounts: boolean,
): PostingDraft {
  const draft =
    typeof model === 'string' ? { account: model } : copyOf(model, !hasAmounts && !model.amountInferred);
  if (amount === undefined) return draft;
  const commodity = amount.commodity || (typeof model === 'string' ? '' : model.amount.commodity);
  return { ...draft, amount: { ...(isFrom ? negateAmount(amount) : amount), commodity }, price, totalPrice };
}

function copyOf(
  { account, kind, note, written, amount, price, totalPrice, lot }: Posting,
  withAmount: boolean,
): PostingDraft {
  const draft = { account, kind, note, written: { ...written, amount: undefined } };
  return withAmount ? { ...draft, amount, price, totalPrice, lot } : draft;
}

function fail(cause: string): never {
  throw new InputError(`cannot draft the transaction: ${cause}`);
}
