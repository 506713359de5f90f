import type { BalanceAnswer, PriceAnswerRow, RegisterAnswerRow } from '@counterfoil/contract';
import type { Amount } from '@counterfoil/money';
import { asSpreadsheetText as asText } from '@counterfoil/text';
import { stringify } from 'csv-stringify/sync';

const quantityIn = (amounts: Amount[], wanted: string): string =>
  amounts.find(({ commodity }) => commodity === wanted)?.quantity ?? '0';

/** A row for each commodity that any of the columns has. */
export function byCommodity(columns: Amount[][]): string[][] {
  const commodities = new Set(columns.flat().map(({ commodity }) => commodity));
  return [...(commodities.size > 0 ? commodities : [''])].map((name) => [
    asText(name),
    ...columns.map((amounts) => quantityIn(amounts, name)),
  ]);
}

export function balanceCsv({ accounts, periods }: BalanceAnswer): string {
  const rowsOf = (rows: BalanceAnswer['accounts'], lead: string[]): string[][] =>
    rows.flatMap(({ account, own, total }) =>
      byCommodity([own, total]).map((cells) => [...lead, asText(account), ...cells]),
    );
  const header = ['account', 'commodity', 'own', 'total'];
  if (periods === undefined) return stringify([header, ...rowsOf(accounts, [])]);
  return stringify([
    ['begin', 'end', ...header],
    ...periods.flatMap((period) => rowsOf(period.accounts, [period.begin, period.end])),
  ]);
}

export const registerCsvHeader = stringify([
  ['entryId', 'date', 'description', 'account', 'commodity', 'amount', 'total'],
]);

/** The running total is that of the row's own commodity. */
export function registerCsv(rows: RegisterAnswerRow[]): string {
  return stringify(
    rows.map(({ entryId, date, description, account, amount: { commodity, quantity }, total }) => [
      ...[entryId ?? '', date, asText(description), asText(account)],
      ...[asText(commodity), quantity, quantityIn(total, commodity)],
    ]),
  );
}

export const pricesCsvHeader = stringify([
  ['date', 'time', 'commodity', 'price', 'priceCommodity', 'source'],
]);

export function pricesCsv(rows: PriceAnswerRow[]): string {
  return stringify(
    rows.map(({ date, time, commodity, price, source }) => [
      date,
      time ?? '',
      asText(commodity),
      price.quantity,
      asText(price.commodity),
      source,
    ]),
  );
}
