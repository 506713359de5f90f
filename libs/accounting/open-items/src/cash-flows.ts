/**
 * Money counts under the activity of what it paid for (IAS 7.16). Only an entry that moves cash is a cash flow, so one
 * that corrects the activity passes the money through transfers in transit, where no bank statement shows it.
 */
import { laterOf, type IsoDate } from '@counterfoil/calendar';
import { fiscalYearOf, roleOf, type Activity, type Catalog } from '@counterfoil/ledger';
import { isZero, negate, type Quantity } from '@counterfoil/money';
import {
  firstOpenDay,
  Holdings,
  nameOf,
  postDifference,
  usualAccount,
  type UnitOfWork,
} from '@counterfoil/records';
import { isPayment, type Allocation, type Funds, type Payment } from './funds';
import { activityOf, funded, partsOf } from './parts';
import type { Settlement, Trade } from './trade';

/** A strict chart may have none that takes postings. */
export function transitAccountOf(catalog: Catalog): string | undefined {
  const account = usualAccount(catalog, 'transfers-in-transit');
  const { role, locked, inactive } = catalog.get('account', account) ?? {};
  const isUsable = role === undefined ? !catalog.settings?.strict : role === 'cash' && !locked && !inactive;
  return isUsable ? account : undefined;
}

export const movesCash = ({ type, account }: Settlement, catalog: Catalog): boolean =>
  type === 'payment' && account !== undefined && roleOf(account, catalog) === 'cash';

/** An advance that named no activity was operating. Once it is applied, it takes those of the lines that it paid for. */
export function classifyAdvance(work: UnitOfWork, funds: Funds, trade: Trade, allocation: Allocation): void {
  const settlement = trade.settlements.at(-1);
  if (allocation.isDirect || settlement === undefined || !trade.lines.some(({ activity }) => activity))
    return;
  if (!isPayment(funds) || funds.activity !== undefined || roleOf(funds.account, work.catalog) !== 'cash')
    return;
  const flows = partsOf(trade).flatMap((part) => {
    const [activity, value] = [activityOf(part), funded(settlement, part.index)];
    return activity === undefined || isZero(value) ? [] : { activity, value };
  });
  // Money that was taken off another document became an advance only then.
  const since = funds.allocations
    .flatMap(({ isDirect, undoneOn }) =>
      isDirect && undoneOn && undoneOn <= allocation.date ? undoneOn : [],
    )
    .reduce(laterOf, funds.date);
  const date = postFlows(work, funds, flows, since);
  if (date !== undefined) allocation.classified = { date, flows };
}

/** To be called when the allocation is undone. */
export function declassifyAdvance(work: UnitOfWork, funds: Funds, { classified }: Allocation): void {
  if (classified === undefined || !isPayment(funds)) return;
  const flows = classified.flows.map(({ activity, value }) => ({ activity, value: negate(value) }));
  postFlows(work, funds, flows, classified.date);
}

/** Returns the day of posting. A later year gets no correction, since no money moved in it. */
function postFlows(
  work: UnitOfWork,
  payment: Payment,
  flows: { activity: Activity; value: Quantity }[],
  paidOn: IsoDate,
): IsoDate | undefined {
  const { catalog } = work;
  const { side, unit, creditsAccount: account, bookCurrency } = payment;
  const [date, through] = [laterOf(paidOn, firstOpenDay(catalog)), transitAccountOf(catalog)];
  const isSameYear = fiscalYearOf(date, catalog.settings) === fiscalYearOf(paidOn, catalog.settings);
  if (flows.length === 0 || through === undefined || !isSameYear) return undefined;
  const targets = new Holdings(side);
  for (const { activity, value } of flows)
    targets.debit({ unit, account, value }).credit({ unit, account, activity, value });
  postDifference(work, { held: [], bookCurrency }, targets.list(), {
    date,
    description: `Cash-flow activity of ${nameOf(payment)}, ${payment.partyName}`,
    document: payment,
    status: 'cleared',
    through,
  });
  return date;
}
