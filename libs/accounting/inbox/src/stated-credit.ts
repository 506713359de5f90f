import { isWithin, taxesFor, uncredited } from '@counterfoil/invoicing';
import { allocate, type Quantity } from '@counterfoil/money';
import type { CreditedLine, Trade, TradeLine } from '@counterfoil/open-items';
import { at, Minor, sum } from '@counterfoil/records';
import type { StatedLine } from './stated';

/**
 * Assigns a credit note's stated net and tax to the lines of the document that it credits: to the line given,
 * or across those with the same tax. Undefined if they exceed what is left to credit.
 */
export function creditsOn(
  trade: Trade,
  lines: TradeLine[],
  stated: StatedLine[],
): CreditedLine[] | undefined {
  const { places } = new Minor(trade.currency);
  const credited: CreditedLine[] = [];
  const codes = ({ taxes }: TradeLine): string =>
    taxes
      .map(({ code }) => code)
      .sort()
      .join('\t');
  for (const [index, line] of lines.entries()) {
    const { line: chosen, returned, account, item } = stated[index] ?? {};
    const isAlike = (own: TradeLine, place: number): boolean =>
      (chosen ?? place) === place &&
      own.purpose === line.purpose &&
      codes(own) === codes(line) &&
      (!account || own.account === line.account) &&
      (!item || own.item === line.item);
    const lefts = trade.lines.flatMap((own, place) =>
      isAlike(own, place) ? uncredited(trade, place, credited) : [],
    );
    const [first, second] = lefts;
    if (first === undefined) return undefined;
    const quantity =
      second === undefined && (returned || chosen !== undefined) ? (stated[index]?.quantity ?? '0') : '0';
    if (
      !isWithin(quantity, first.quantity) ||
      (returned && (quantity === '0' || !trade.lines[first.line]?.stock))
    )
      return undefined;
    const spread = (amount: Quantity, rooms: Quantity[]): Quantity[] | undefined =>
      isWithin(amount, sum(rooms)) ? allocate(amount, rooms, places) : undefined;
    const nets = spread(
      line.net,
      lefts.map(({ net }) => net),
    );
    if (nets === undefined) return undefined;
    const made = lefts.map((left, place): CreditedLine => ({
      line: left.line,
      quantity,
      net: at(nets, place),
      taxes: taxesFor(trade, left, at(nets, place)),
      returned,
    }));
    for (const { code, amount } of line.taxes.filter(({ reverseAccount }) => reverseAccount === undefined)) {
      const slots = lefts.map(
        (left) => trade.lines[left.line]?.taxes.findIndex((tax) => tax.code === code) ?? 0,
      );
      const shares = spread(
        amount,
        lefts.map((left, place) => at(left.taxes, slots[place] ?? 0)),
      );
      if (shares === undefined) return undefined;
      for (const [place, own] of made.entries())
        own.taxes = own.taxes.with(slots[place] ?? 0, at(shares, place));
    }
    credited.push(...made);
  }
  return credited;
}
