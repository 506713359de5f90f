/** A book's postings added up by everything that a statement tells apart, before they are valued. */
import type { DateRange, IsoDate } from '@counterfoil/calendar';
import { weightOf } from '@counterfoil/ledger';
import { isZero, subtract, Sum, type Quantity } from '@counterfoil/money';
import { indexOfRange, type BookPosting, type PostingScan, type ReportSource } from '../source';
import { flowTraitsOf, type FlowTraits, type RoleFinder } from './flow-traits';
import { nonCashParts } from './non-cash';

export interface Part {
  range: number;
  account: string;
  traits: FlowTraits;
  commodity: string;
  quantity: Sum;
  paidIn: string;
  cost: Sum;
  /** Of a cash flow in another currency than the statement's, which is converted at the price of its own day. */
  day?: IsoDate;
}

export const isForeignFlow = ({ activity }: FlowTraits, paidIn: string, currency: string): boolean =>
  paidIn !== currency && activity !== undefined && activity !== 'exchange-effect';

/** Undefined if the source's totals carry no cash-flow traits. */
export async function partsFromTotals(
  source: ReportSource,
  ranges: DateRange[],
  units: Set<string> | undefined,
): Promise<Part[] | undefined> {
  const totals = await source.totals(
    ranges,
    ({ kind, flow }) => kind === 'real' && (flow === undefined || (units?.has(flow.unit ?? '') ?? true)),
  );
  if (totals.some((inRange) => inRange.some(({ series }) => series.flow === undefined))) return undefined;
  return totals.flatMap((inRange, range) =>
    inRange.map(({ series: { account, commodity, costCommodity, flow = {} }, quantity, cost }) => ({
      range,
      account,
      traits: flow,
      commodity,
      quantity,
      paidIn: costCommodity ?? commodity,
      cost: costCommodity === undefined ? quantity : cost,
    })),
  );
}

/**
 * A posting as a part by itself, or as two if only some of it is a cash flow. An entry's traits are worked out
 * once for postings in a row. Flows that are not in `currency`, if it is given, keep their days.
 */
export function partMaker(
  ranges: DateRange[],
  roles: RoleFinder,
  currency?: string,
): (item: BookPosting) => Part[] {
  let last: { position: number; traits: FlowTraits[]; nonCash?: (Quantity | undefined)[] } | undefined;
  return ({ entry, posting, position, index, when }) => {
    if (last?.position !== position) {
      const traits = flowTraitsOf(entry, roles);
      last = { position, traits, nonCash: nonCashParts(entry.postings, traits) };
    }
    const [weight, { account, amount }] = [weightOf(posting), posting];
    const part = (traits: FlowTraits, quantity: Quantity, cost: Quantity): Part => ({
      range: indexOfRange(ranges, when),
      account,
      traits,
      commodity: amount.commodity,
      quantity: new Sum().add(quantity),
      paidIn: weight.commodity,
      cost: new Sum().add(cost),
      day: currency !== undefined && isForeignFlow(traits, weight.commodity, currency) ? when : undefined,
    });
    const [traits = {}, nonCash] = [last.traits[index], last.nonCash?.[index]];
    if (nonCash === undefined) return [part(traits, amount.quantity, weight.quantity)];
    const flow = subtract(weight.quantity, nonCash);
    const rest = part({ ...traits, activity: undefined }, amount.quantity, nonCash);
    return isZero(flow) ? [rest] : [part(traits, '0', flow), rest];
  };
}

export async function partsFromPostings(
  source: ReportSource,
  scan: PostingScan,
  isInScope: (item: BookPosting) => boolean,
  partsOf: (item: BookPosting) => Part[],
): Promise<Part[]> {
  const parts = new Map<string, Part>();
  for await (const page of source.postings(scan)) {
    for (const part of page.filter(isInScope).flatMap(partsOf)) {
      const key = JSON.stringify([
        part.range,
        part.account,
        part.traits,
        part.commodity,
        part.paidIn,
        part.day,
      ]);
      const known = parts.get(key);
      known?.quantity.addSum(part.quantity);
      known?.cost.addSum(part.cost);
      parts.set(key, known ?? part);
    }
  }
  return [...parts.values()];
}
