/**
 * Setting a credit off against a document moves no money. Where tax is due on payment, the credit therefore goes
 * first to the lines with its own tax codes: shared over all lines, it would make the tax of the others due.
 */
import { allocate, isZero, type Quantity } from '@counterfoil/money';
import { addTo, at, isPositive, least, sum, Minor } from '@counterfoil/records';
import type { Part } from './parts';
import type { Trade, TradeLine } from './trade';

const codesOf = ({ taxes }: TradeLine): string =>
  taxes
    .map(({ code }) => code)
    .sort()
    .join('\t');
const waits = ({ taxes }: TradeLine): boolean =>
  taxes.some(({ pendingAccount }) => pendingAccount !== undefined);

/** By the index of each open part, what it takes of the amount before the rest is shared out. */
export function sharesByTax(trade: Trade, open: Part[], amount: Quantity, credited: TradeLine[]): Quantity[] {
  const minor = new Minor(trade.currency);
  const isDueOnPayment = trade.method === 'cash' || [...credited, ...trade.lines].some(waits);
  if (credited.length === 0 || !isDueOnPayment) return [];
  const grosses = new Map<string, Quantity>();
  for (const line of credited) {
    const taxes = line.taxes.map((tax) => (tax.reverseAccount === undefined ? tax.amount : undefined));
    addTo(grosses, codesOf(line), sum(taxes, line.net));
  }
  const keys = [...grosses].filter(([, gross]) => isPositive(gross));
  const wanted = allocate(
    amount,
    keys.map(([, gross]) => gross),
    minor.places,
  );
  const shares = open.map(() => '0');
  for (const [place, [codes]] of keys.entries()) {
    const parts = open.filter(({ line }) => codesOf(line) === codes);
    const amounts = parts.map((part) => part.amount);
    if (!isPositive(sum(amounts)) || isZero(at(wanted, place))) continue;
    const own = allocate(least(at(wanted, place), sum(amounts)), amounts, minor.places);
    for (const [position, { index }] of parts.entries()) shares[index] = at(own, position);
  }
  return shares;
}
