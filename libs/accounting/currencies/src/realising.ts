/** Brings a foreign account's carried value in line with its movements, from one day on. */
import { addDays, type IsoDate } from '@counterfoil/calendar';
import { completedAccount } from '@counterfoil/ledger';
import { add, isZero, subtract } from '@counterfoil/money';
import { carriedOn } from '@counterfoil/payments';
import { usualAccount, type UnitOfWork } from '@counterfoil/records';
import {
  adjustmentEntry,
  carriedDays,
  isNothing,
  nothingCarried,
  totalOf,
  type CarriedDay,
} from './carried-value';
import {
  correctionsOf,
  isOn,
  movementsOfDay,
  movementsOfOwner,
  type ForeignAccount,
  type ForeignMovement,
} from './movements';

/** It sorts before every date. */
export const beginning = '';

/** Posts an entry on each day from `from` whose difference has changed, but none in a locked period. */
export function realiseFrom(work: UnitOfWork, foreign: ForeignAccount, from: IsoDate): void {
  const lock = work.catalog.locks.at(-1)?.date;
  const firstOpen = lock === undefined ? beginning : addDays(lock, 1);
  const days = daysFrom(work, foreign, from).filter(({ date }) => date >= from);
  const lastLocked = days.findLast(({ date }) => date < firstOpen);
  const open = days.filter(({ date }) => date >= firstOpen);
  // A post-close entry is the one thing that can move money in a locked period.
  if (lastLocked !== undefined && from !== beginning && open[0]?.date !== firstOpen)
    open.unshift({ ...lastLocked, date: firstOpen });
  const exchangeAccount = usualAccount(work.catalog, 'realised-exchange');
  let realised = '0';
  for (const day of open) {
    const gain = subtract(day.value, add(day.posted, realised));
    if (isZero(gain)) continue;
    declareIfMissing(work, exchangeAccount, foreign.account);
    work.post(adjustmentEntry(foreign, day, gain, { exchangeAccount, tag: 'realised' }));
    realised = add(realised, gain);
  }
}

/** So that a strict book whose own chart has no account for exchange differences still takes the entry. */
function declareIfMissing(work: UnitOfWork, account: string, beside: string): void {
  const { catalog, steps } = work;
  if (!catalog.settings?.strict || catalog.get('account', account) !== undefined) return;
  if (steps.some((step) => 'event' in step && step.event.type === 'AccountDeclared')) return;
  const { chart } = catalog.get('account', beside) ?? {};
  const attributes = completedAccount({ role: 'other-income', use: 'realised-exchange', chart }, catalog);
  work.record({ type: 'AccountDeclared', data: { account, attributes } });
}

/** Starts from the ledger's balance of the day before, so that it reads no more than what may have changed. */
function daysFrom(work: UnitOfWork, foreign: ForeignAccount, from: IsoDate): CarriedDay[] {
  const { account, currency, bookCurrency } = foreign;
  const timelines = work.timelinesOf(account);
  // Before a correction, that balance is known to be wrong.
  let start = [...work.index(correctionsOf(account)).keys()].some((date) => date >= from) ? beginning : from;
  const read = (indexes: string[]): ForeignMovement[][] => {
    work.need({ indexes });
    return indexes.map((name) =>
      [...work.index<ForeignMovement>(name).values()].filter((own) => isOn(foreign, own)),
    );
  };
  for (;;) {
    const eve = start === beginning ? beginning : addDays(start, -1);
    const dates = new Set(timelines.flatMap((own) => own.daysAfter(currency, eve).map(({ date }) => date)));
    const movements = read(Array.from(dates, (date) => movementsOfDay(account, date))).flat();
    if (start === beginning) return carriedDays(movements, bookCurrency, nothingCarried);
    const owners = new Set(movements.flatMap(({ owner, isAdjustment }) => (isAdjustment ? [] : owner)));
    const firstUndone = read(Array.from(owners, movementsOfOwner))
      .filter((own) => isNothing(totalOf(own)))
      .flat()
      .reduce((first, { date }) => (date < first ? date : first), start);
    if (firstUndone === start) return carriedDays(movements, bookCurrency, carriedOn(work, foreign, eve));
    start = firstUndone;
  }
}
