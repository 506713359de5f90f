/**
 * Writes records as a journal that Ledger and hledger both read to the same balances. Every amount is
 * written out in full. Assertions are left out: a later, back-dated entry may have outdated them.
 */
import { printSchedule } from '@counterfoil/calendar';
import { accountTypeLetters, groupsToBalance, pricesImpliedBy, weightOf } from '@counterfoil/ledger';
import type {
  AccountAttributes,
  Budget,
  Catalog,
  CommodityAttributes,
  Entry,
  Posting,
  Status,
} from '@counterfoil/ledger';
import {
  absolute,
  Balance,
  formatCommodity,
  formatAmount,
  isZero,
  round,
  subtract,
} from '@counterfoil/money';
import { compare, multiply, type Amount, type Lot, type Price } from '@counterfoil/money';
import { alignLeft, alignRight } from '@counterfoil/text';
import { commentLines } from './print-comments';

const marks: Record<Status, string> = { unmarked: '', pending: '! ', cleared: '* ' };
const indent = '    ';

export class JournalPrinter {
  constructor(private readonly catalog: Catalog) {}

  /** Commodities, accounts and budgets. */
  declarations(): string {
    const commodities = [...this.catalog.all('commodity')].filter(([name]) => name !== '');
    const sections = [
      (this.catalog.preamble.definitions ?? []).map((text) => `define ${text}\n`).join(''),
      commodities.map(([name, attributes]) => this.conversion(name, attributes)).join(''),
      commodities.map(([name, attributes]) => this.commodity(name, attributes)).join(''),
      [...this.catalog.all('account')].map(([name, attributes]) => account(name, attributes)).join(''),
      ...[...this.catalog.all('budget').values()].map((budget) => this.budget(budget)),
    ];
    return sections.map((section) => section && `${section}\n`).join('');
  }

  price({ date, time, commodity, price }: Price): string {
    return `P ${date}${time ? ` ${time}` : ''} ${formatCommodity(commodity)} ${this.amount(price)}\n`;
  }

  entry(entry: Entry): string {
    const { date, auxDate, code, description, reverses, reason } = entry;
    // A journal cannot say that a posting is unmarked when its entry is not.
    const marksPostings = entry.postings.some(({ status }) => status === 'unmarked');
    const status = marksPostings ? 'unmarked' : (entry.status ?? 'unmarked');
    const postings = entry.postings.map((posting) =>
      marksPostings ? { status: entry.status, ...posting } : posting,
    );
    // An empty code keeps a description from being taken for a mark or a code.
    const codeText =
      code !== undefined || /^\s*[*!(]/.test(description) ? `(${code?.replaceAll(')', ']') ?? ''}) ` : '';
    const heading = `${date}${auxDate ? `=${auxDate}` : ''} ${marks[status]}${codeText}${description.replace(/(^|\s+);/g, ',')}`;
    const tags = { ...entry.tags, ...(reverses && { reverses }), ...(reason && { reason }) };
    const comments = commentLines({ note: entry.note, tags }).map((text) => `${indent}; ${text}`);
    const salePrices = pricesImpliedBy({ ...entry, postings: postings.filter(isSoldOffLot) });
    const lines = [heading.trimEnd(), ...comments, ...this.postings(postings)];
    return `${lines.join('\n')}\n${salePrices.map((price) => this.price(price)).join('')}`;
  }

  private budget({ schedule, postings }: Budget): string {
    return `~ ${printSchedule(schedule)}\n${this.postings(postings).join('\n')}\n`;
  }

  private postings(postings: Posting[]): string[] {
    const absorbed = this.absorbResidues(postings);
    // Ledger cannot be told a cost in lots of something, but works it out again from the same postings.
    const heldAsLots = new Set(
      postings.filter(({ lot, cost }) => lot && !cost).map(({ amount }) => amount.commodity),
    );
    const isSwap = ({ cost, costInferred }: Posting): boolean =>
      costInferred === true && heldAsLots.has(cost?.commodity ?? '');
    return postings.flatMap((posting) => {
      const { account, kind, status, amount, lot } = posting;
      const name = { real: account, virtual: `(${account})`, 'balanced-virtual': `[${account}]` }[
        kind ?? 'real'
      ];
      const total = absorbed.get(posting);
      const pricing = total
        ? this.priceClause('@@', total, true)
        : this.lot(lot) + (isSwap(posting) ? '' : this.pricing(posting));
      const line = `${alignLeft(marks[status ?? 'unmarked'] + name, 38)}  ${alignRight(this.amount(amount), 14)}${pricing}`;
      return [indent + line, ...commentLines(posting).map((text) => `${indent}  ; ${text}`)];
    });
  }

  /**
   * Ledger and hledger forgive a unit price's residue only if it is too small to display. Where it is not,
   * one priced posting is written with the total that balances the entry exactly.
   */
  private absorbResidues(postings: Posting[]): Map<Posting, Amount> {
    const totals = new Map<Posting, Amount>();
    if (postings.every(({ cost }) => cost === undefined)) return totals;
    const isOneSum = groupsToBalance(postings, false).some(
      (group) => group.every(({ cost }) => !cost) && leftOver(group).length > 0,
    );
    for (const group of groupsToBalance(postings, isOneSum)) {
      for (const { commodity, quantity } of leftOver(group)) {
        const known = this.catalog.get('commodity', commodity);
        const priced = group.find(({ cost }) => cost?.commodity === commodity && !isZero(cost.quantity));
        const isInvisible =
          known !== undefined && known.style.precision > 0 && isZero(round(quantity, known.style.precision));
        if (priced === undefined || isInvisible) continue;
        totals.set(priced, { commodity, quantity: absolute(subtract(weightOf(priced).quantity, quantity)) });
      }
    }
    return totals;
  }

  private pricing(posting: Posting): string {
    const { price, totalPrice, cost, costInferred, lot, offMarket } = posting;
    if (lot?.price !== undefined && isSoldOffLot(posting)) return this.priceClause('@', lot.price, true);
    if (totalPrice !== undefined) return this.priceClause('@@', totalPrice, offMarket);
    if (price !== undefined) return this.priceClause('@', price, offMarket);
    if (cost === undefined) return '';
    if (lot?.price?.commodity === cost.commodity) return this.priceClause('@', lot.price, !costInferred);
    return this.priceClause('@@', { ...cost, quantity: absolute(cost.quantity) }, !costInferred);
  }

  private priceClause(sign: string, price: Amount, offMarket: boolean | undefined): string {
    return ` ${offMarket ? `(${sign})` : sign} ${this.amount(price)}`;
  }

  private lot(lot: Lot | undefined): string {
    const { price, fixed, date, note, valuation } = lot ?? {};
    const parts = [
      price && ` {${fixed ? '=' : ''}${this.amount(price)}}`,
      date && ` [${date}]`,
      note && ` (${note})`,
      valuation && ` ((${valuation}))`,
    ];
    return parts.filter(Boolean).join('');
  }

  private amount(amount: Amount): string {
    const { side, spaced } = this.catalog.styleOf(amount.commodity);
    return formatAmount(amount, {
      side,
      spaced,
      precision: 0,
      decimalMark: this.decimalMarkOf(amount.commodity),
    });
  }

  /** Only a `format` line makes a decimal comma safe to read, and only one with decimals can be written. */
  private decimalMarkOf(commodity: string): '.' | ',' {
    const { decimalMark, precision } = this.catalog.styleOf(commodity);
    return commodity !== '' && precision % 3 !== 0 ? decimalMark : '.';
  }

  private commodity(name: string, { style, isDefault }: CommodityAttributes): string {
    const decimalMark = this.decimalMarkOf(name);
    const groupMark = style.groupMark === undefined ? undefined : { '.': ',', ',': '.' }[decimalMark];
    const sample = { quantity: round('1000', style.precision), commodity: name };
    // The two tools have no common way to write a format without decimals.
    const format =
      style.precision > 0
        ? `${indent}format ${formatAmount(sample, { ...style, decimalMark, groupMark })}\n`
        : '';
    return `commodity ${formatCommodity(name)}\n${format}${isDefault ? `${indent}default\n` : ''}`;
  }

  private conversion(name: string, { larger }: CommodityAttributes): string {
    if (larger === undefined || ['m', 'h'].includes(larger.commodity)) return '';
    const one = { quantity: '1', commodity: larger.commodity };
    return `C ${this.amount(one)} = ${this.amount({ quantity: larger.factor, commodity: name })}\n`;
  }
}

function account(name: string, { type, code, note, tags }: AccountAttributes): string {
  if ((type ?? code ?? note ?? tags) === undefined) return '';
  const declared = {
    ...tags,
    ...(type && tags?.['type'] === undefined && { type: accountTypeLetters[type] }),
    ...(code && { code }),
  };
  return `account ${name}\n${commentLines({ note, tags: declared })
    .map((text) => `${indent}; ${text}\n`)
    .join('')}`;
}

/**
 * The posting weighs what its lot cost, not what it fetched. hledger ignores lots, so the cost is written as
 * the posting's price, and the price that it fetched follows as a quote.
 */
function isSoldOffLot({ amount, cost, price, totalPrice }: Posting): boolean {
  const fetched = totalPrice?.quantity ?? (price && multiply(price.quantity, amount.quantity));
  return (
    cost !== undefined && fetched !== undefined && compare(absolute(fetched), absolute(cost.quantity)) !== 0
  );
}

function leftOver(group: Posting[]): Amount[] {
  return Balance.of(group.map(weightOf)).amounts();
}
