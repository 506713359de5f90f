/** Reports in the shape that the API promises. */
import type { BalanceAnswer, BalanceTable, PriceAnswerRow, RegisterAnswerRow } from '@counterfoil/contract';
import { postingStatus } from '@counterfoil/ledger';
import type { BalanceReport, Balances, BookPrice, RegisterRow } from '@counterfoil/reports';

export function balanceAnswer({ position, periods, ...overall }: BalanceReport): BalanceAnswer {
  const table = ({ accounts, total }: Balances): BalanceTable => ({
    accounts: accounts.map((row) => ({ account: row.account, own: row.own, total: row.total })),
    total,
  });
  return {
    position,
    ...table(overall),
    periods: periods?.map((period) => ({ begin: period.begin, end: period.end, ...table(period) })),
  };
}

export function registerAnswerRow({
  key,
  item,
  period,
  account,
  amount,
  total,
}: RegisterRow): RegisterAnswerRow {
  const row = {
    entryId: item?.id ?? null,
    date: key.when,
    description: item?.entry.description ?? '',
    account,
    amount,
    total,
  };
  if (item === undefined) return { ...row, end: period.end };
  const { entry, posting } = item;
  const status = postingStatus(entry, posting);
  return {
    ...row,
    status: status === 'unmarked' ? undefined : status,
    kind: posting.kind,
    code: entry.code,
    reverses: entry.reverses,
  };
}

export function priceAnswerRow({ id, date, time, commodity, price, source }: BookPrice): PriceAnswerRow {
  return { id, date, time, commodity, price, source };
}
