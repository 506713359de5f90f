/**
 * An advance invoice taxes money that is asked for ahead of the supply. The final invoice states the whole supply
 * and its whole tax again, so what the advance posted is taken off it.
 */
import { total, uncredited } from '@counterfoil/invoicing';
import { allocate, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import {
  advanceIndex,
  deductingIndex,
  tradesOn,
  type LineTax,
  type Trade,
  type TradeLine,
} from '@counterfoil/open-items';
import {
  at,
  equals,
  isPositive,
  least,
  Minor,
  nameOf,
  sum,
  usualAccount,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import { extraLine } from './extra-lines';

export const advanceAccountOf = ({ catalog }: UnitOfWork, side: Side): string =>
  usualAccount(catalog, side === 'sale' ? 'deferred-revenue' : 'prepaid');

/** Under reverse charge the tax is no part of what is paid. */
const isPaid = ({ reverseAccount }: LineTax): boolean => reverseAccount === undefined;
const paidAmounts = ({ net, taxes }: TradeLine): Quantity[] => [
  net,
  ...taxes.filter(isPaid).map(({ amount }) => amount),
];

/** What of each line is neither credited nor deducted yet, as lines that would deduct it. */
function undeducted(work: UnitOfWork, advance: Trade): TradeLine[] {
  const deductions = work
    .listed(tradesOn(advance.side), deductingIndex(advance.id))
    .flatMap(({ lines }) => lines);
  return advance.lines.flatMap((line, index): TradeLine[] => {
    const left = uncredited(advance, index);
    const own = deductions.filter(
      ({ deducts }) => deducts?.document === advance.id && deducts.line === index,
    );
    const net = sum(
      own.map((deduction) => deduction.net),
      left.net,
    );
    if (line.purpose !== undefined || isZero(net)) return [];
    const taxes = line.taxes.map((tax, place) => ({
      ...tax,
      fixedValue: undefined,
      amount: sum(
        own.map((deduction) => deduction.taxes[place]?.amount),
        at(left.taxes, place),
      ),
    }));
    const deduction = extraLine('advance', `Less ${nameOf(advance)}`, line.account, net);
    return [
      {
        ...deduction,
        unit: line.unit,
        activity: line.activity,
        taxes,
        deducts: { document: advance.id, line: index },
      },
    ];
  });
}

/** Negative lines that take `amount` off, in proportion over the nets and taxes of `lines`. */
function deducting(advance: Trade, lines: TradeLine[], amount: Quantity): TradeLine[] {
  const minor = new Minor(advance.currency);
  const weights = lines.flatMap(paidAmounts);
  const shares = (equals(amount, sum(weights)) ? weights : allocate(amount, weights, minor.places)).values();
  const next = (): Quantity => shares.next().value ?? minor.zero;
  return lines.map((line) => {
    const net = next();
    const taxes = line.taxes.map((tax) => ({
      ...tax,
      amount: negate(isPaid(tax) ? next() : minor.share(tax.amount, net, line.net)),
    }));
    // It leaves its account at the rate at which it went in.
    const isForeign = advance.currency !== advance.bookCurrency;
    const fixedValue = isForeign
      ? negate(new Minor(advance.bookCurrency).times(net, advance.rate ?? '1'))
      : undefined;
    return { ...line, net: negate(net), taxes, fixedValue };
  });
}

/**
 * Deducts up to `prepaid` of the invoices that it names, and then of the party's other advance invoices, oldest
 * first. Returns what is left of `prepaid`.
 */
export function deductAdvances(
  work: UnitOfWork,
  trade: Trade,
  preceding: Trade[],
  prepaid: Quantity,
): Quantity {
  const fits = (other: Trade): boolean =>
    other.currency === trade.currency && other.bookCurrency === trade.bookCurrency;
  const named = preceding.filter(fits);
  if (isZero(prepaid)) {
    if (trade.stage === undefined) releaseAdvances(work, trade, named);
    return prepaid;
  }
  // Ordinary invoices count as advances only where the amount shows that they were.
  const areAllMeant = equals(sum(named.map(({ gross }) => gross)), prepaid);
  const others = work
    .listed(tradesOn(trade.side), advanceIndex(trade.side, trade.party))
    .filter((other) => fits(other) && other.date <= trade.date && !named.some(({ id }) => id === other.id))
    .sort((a, b) => compareText(a.date, b.date));
  let left = prepaid;
  for (const advance of [...named.filter(({ stage }) => areAllMeant || stage !== undefined), ...others]) {
    const lines = undeducted(work, advance);
    const amount = least(least(left, trade.gross), sum(lines.flatMap(paidAmounts)));
    if (!isPositive(amount)) continue;
    trade.lines.push(...deducting(advance, lines, amount));
    total(work, trade);
    left = subtract(left, amount);
  }
  return left;
}

/** A final invoice that names an advance and states nothing prepaid bills only the rest. The advance is earned now. */
function releaseAdvances(work: UnitOfWork, trade: Trade, named: Trade[]): void {
  const [main] = trade.lines.filter(({ stock, purpose }) => stock === undefined && purpose === undefined);
  const account =
    main?.account ??
    usualAccount(work.catalog, trade.side === 'sale' ? 'operating-income' : 'operating-expense');
  const ownAccounts = trade.lines.map((line) => line.account);
  for (const advance of named.filter(({ stage }) => stage === 'advance')) {
    const lines = undeducted(work, advance)
      .filter((line) => !ownAccounts.includes(line.account))
      .map((line) => ({ ...line, taxes: [] }));
    const amount = sum(lines.map(({ net }) => net));
    if (isZero(amount)) continue;
    const earned = {
      ...extraLine('advance', `Invoiced as ${nameOf(advance)}`, account, amount),
      unit: main?.unit,
    };
    trade.lines.push(earned, ...deducting(advance, lines, amount));
    total(work, trade);
  }
}

/** For an advance that comes after its final invoice, which has already posted all the supply and its tax. */
export function cancelAgainst(work: UnitOfWork, advance: Trade, account: string): void {
  const lines = advance.lines.filter(({ purpose }) => purpose === undefined);
  const mirrored = lines.map((line): TradeLine => ({
    ...extraLine('advance', 'In the final invoice', line.account, negate(line.net)),
    unit: line.unit,
    activity: line.activity,
    taxes: line.taxes.map((tax) => ({ ...tax, amount: negate(tax.amount) })),
    deducts: { document: advance.id, line: advance.lines.indexOf(line) },
  }));
  advance.lines.push(
    ...mirrored,
    extraLine('advance', 'Prepaid on the final invoice', account, sum(lines.flatMap(paidAmounts))),
  );
  total(work, advance);
}
