/** One row of a CSV file as a transaction. */
import type { IsoDate } from '@counterfoil/calendar';
import {
  balancingRules,
  costOf,
  type Annotations,
  type EntryDraft,
  type PostingDraft,
} from '@counterfoil/ledger';
import { isNegative, negateAmount } from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import { annotate, scanComment } from '../comments';
import type { Context } from '../context';
import { accountOf, parseAmounts, statusOfMark } from '../posting-syntax';
import { csvDateReader } from './csv-dates';
import { columnOf, type CsvRules, type Matcher } from './csv-rules';
import { mayBeSameCurrency, readNumberCell } from './table';
import type { TableFit } from './table/fit';

type Priced = Pick<PostingDraft, 'amount' | 'price' | 'totalPrice'>;

const oneLine = (text: string): string =>
  text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean)
    .join(' ');

export class RowConverter {
  private readonly readDate: ReturnType<typeof csvDateReader>;
  private cells: string[] = [];
  private templates = new Map<string, string>();
  /** By field, what the patterns of the rule that assigned it matched. */
  private readonly matchGroups = new Map<string, string[]>();

  constructor(
    private readonly rules: CsvRules,
    private readonly context: Context,
    private readonly fit?: TableFit,
  ) {
    this.readDate = csvDateReader(rules, context);
  }

  /** Turns to a row, and says how many rows its rules leave out from there on. */
  turnTo(cells: string[]): number {
    this.cells = cells;
    this.templates = new Map(this.rules.assignments);
    const whole = cells.join(',');
    const textOf = ({ field }: Matcher): string =>
      (field === undefined ? whole : (this.cell(field) ?? '')).normalize();
    const matches = (matcher: Matcher): boolean =>
      matcher.pattern.test(textOf(matcher)) !== matcher.isNegated;
    if (this.templates.has('end')) return Infinity;
    for (const { groups, assignments, usesGroups } of this.rules.conditionals) {
      if (!groups.some((group) => group.every(matches))) continue;
      if (assignments.has('end')) return Infinity;
      const skipped = rowsToSkip(assignments.get('skip'));
      if (skipped > 0) return skipped;
      for (const pair of assignments) this.templates.set(...pair);
      if (!usesGroups) continue;
      const found = groups
        .flat()
        .flatMap((matcher) => matcher.pattern.groupsIn(textOf(matcher), 'longest') ?? []);
      for (const name of assignments.keys()) this.matchGroups.set(name, found);
    }
    return 0;
  }

  hasDate(): boolean {
    return this.readDate?.(this.field('date') ?? '') !== undefined;
  }

  draft(): EntryDraft {
    if (this.cells.length < 2)
      throw new InputError('this row has only one field; the rules may need a "separator" or "skip"');
    const [mark = '', auxDate] = [this.field('status'), this.field('date2')];
    if (!['', '*', '!'].includes(mark))
      throw new InputError(`the status ${quoted(mark)} is not "*", "!" or empty`);
    const draft: EntryDraft = {
      date: this.date(this.field('date') ?? ''),
      description: oneLine(this.field('description') ?? ''),
      status: statusOfMark(mark),
      code: oneLine(this.field('code') ?? '') || undefined,
      postings: [],
    };
    if (auxDate) draft.auxDate = this.date(auxDate);
    this.addComment(draft, 'comment');
    const numbers = [...this.templates.keys()].map((name) =>
      Number(/^(?:account|amount|balance)(\d+)/.exec(name)?.[1] ?? 1),
    );
    for (const number of [...new Set([1, 2, ...numbers])].sort((a, b) => a - b)) {
      const posting = this.posting(number, draft.postings[0]?.kind === 'virtual');
      if (posting !== undefined) draft.postings.push(posting);
    }
    return draft;
  }

  private posting(number: number, isFirstVirtual: boolean): PostingDraft | undefined {
    const name = this.field(`account${number}`);
    if (name === '') return undefined;
    const currencyField = this.templates.has(`currency${number}`) ? `currency${number}` : 'currency';
    const currency =
      (this.field(currencyField) ?? '') + (this.templates.get(currencyField)?.endsWith(' ') ? ' ' : '');
    const priced =
      this.amount(`amount${number}`, currency) ?? this.sharedAmount(number, currency, isFirstVirtual);
    const balance = this.field(`balance${number}`) || (number === 1 ? this.field('balance') : '');
    if (name === undefined && priced === undefined && !balance) return undefined;
    const unknown = isNegative(priced?.amount?.quantity ?? '0') ? 'income:unknown' : 'expenses:unknown';
    const posting = {
      ...accountOf(oneLine(name ?? unknown).replace(/\s{2,}|\t/g, ' '), this.context),
      ...priced,
    };
    if (balance) {
      const sign = this.rules.settings.get('balance-type') ?? '=';
      if (!/^==?\*?$/.test(sign)) throw new InputError('balance-type takes =, =*, == or ==*');
      parseAmounts(`${sign} ${inCurrency(plainSign(balance), currency)}`, posting, this.context);
    }
    this.addComment(posting, `comment${number}`);
    // A secondary date, or one without a year, means nothing in a row's comment.
    const date = posting.note
      ?.split('\n')
      .map((line) => scanComment(line, 'hledger').date)
      .find(Boolean);
    if (date !== undefined && /^\d{4}[-/.]/.test(date)) posting.date = this.context.date(date);
    return posting;
  }

  /** An `amount` without a number is the first posting's, and its cost, negated, the second's. */
  private sharedAmount(number: number, currency: string, isFirstVirtual: boolean): Priced | undefined {
    const priced =
      number === 1 || (number === 2 && !isFirstVirtual) ? this.amount('amount', currency) : undefined;
    if (number === 1 || priced?.amount === undefined) return priced;
    return {
      amount: negateAmount(costOf({ account: '', ...priced }, balancingRules.hledger) ?? priced.amount),
    };
  }

  private amount(name: string, currency: string): Priced | undefined {
    const given = ['', '-in', '-out']
      .map((suffix) => ({ suffix, text: plainSign(this.field(name + suffix) ?? '') }))
      .filter(({ text }) => text !== '');
    const [first = given[0], second] = given.filter(({ text }) => !/^[^1-9]*0[^1-9]*$/.test(text));
    if (second !== undefined)
      throw new InputError(
        `more than one of ${name}, ${name}-in and ${name}-out has a value other than zero`,
      );
    if (first === undefined) return undefined;
    const { amount, price, totalPrice } = parseAmounts(
      inCurrency(first.text, currency),
      { account: '' },
      this.context,
    );
    if (amount === undefined) throw new InputError(`${quoted(first.text)} is not an amount`);
    return {
      amount: first.suffix === '-out' ? negateAmount(amount) : amount,
      ...(price && { price }),
      ...(totalPrice && { totalPrice }),
    };
  }

  private date(text: string): IsoDate {
    if (this.readDate === undefined && /^\d{4}[-/.]\d\d?[-/.]\d\d?$/.test(text))
      return this.context.date(text);
    const date = this.readDate?.(text) ?? this.fit?.date(text);
    if (date !== undefined) return this.context.date(date);
    const format = this.rules.settings.get('date-format') ?? 'YYYY-MM-DD';
    throw new InputError(
      `the date ${quoted(text)} does not fit ${format}; the rules may need a "date-format" or "skip"`,
    );
  }

  private addComment(target: Annotations, name: string): void {
    const text = this.field(name);
    for (const line of text ? text.split(/\\n|\n/) : [])
      annotate(target, ` ${line.trim()}`, scanComment(line, 'hledger').tags);
  }

  private field(name: string): string | undefined {
    return this.templates
      .get(name)
      ?.replace(/%([\p{L}\d_-]+)|\\(\d+)/gu, (written, column?: string, group?: string) =>
        column === undefined
          ? (this.matchGroups.get(name)?.[Number(group) - 1] ?? '')
          : (this.cell(column) ?? written),
      )
      .trim();
  }

  private cell(column: string): string | undefined {
    const index = columnOf(this.rules, column);
    return index < 0 ? undefined : (this.cells[index] ?? '').trim();
  }
}

export function rowsToSkip(written: string | undefined): number {
  if (!/^\d*$/.test(written?.trim() ?? ''))
    throw new InputError(`"skip" takes a number, not ${quoted(written ?? '')}`);
  return written === undefined ? 0 : Number(written.trim() || 1);
}

/** A cell may have the currency already, but no other word before its number. */
function inCurrency(text: string, currency: string): string {
  const symbol = currency.trim();
  if (symbol === '' || text.split('@', 1)[0]?.includes(symbol)) return text;
  const unit = /^-?[\d.,]*$/.test(text) ? undefined : readNumberCell(text)?.unit;
  if (unit !== undefined && mayBeSameCurrency(unit, symbol))
    return (
      currency.trimStart() +
      text
        .replace(unit, '')
        .replace(/^(-?)\s+/, '$1')
        .trimEnd()
    );
  if (!/^-?[\d.,]/.test(text) && /\d/.test(text))
    throw new InputError(`${quoted(text)} is not an amount in ${symbol}`);
  return currency.trimStart() + text;
}

/** Brackets negate, two minus signs cancel, and a sign alone is nothing. */
function plainSign(text: string): string {
  const [, signs = '', rest = ''] = /^([-+(\s]*)(.*)$/s.exec(text.replace('\u2212', '-')) ?? [];
  const number = signs.includes('(')
    ? rest
        .trimEnd()
        .replace(/\){1,2}$/, '')
        .trimEnd()
    : rest;
  return number !== '' && signs.replace(/[+\s]/g, '').length % 2 === 1 ? `-${number}` : number;
}
