import type { IsoDate } from '@counterfoil/calendar';
import type { EntryDraft } from '@counterfoil/ledger';
import { isZero, subtract, type Quantity } from '@counterfoil/money';
import { addTo, Minor, through, type RecordSource } from '@counterfoil/records';
import type { ReportSource, Series } from '@counterfoil/reports';
import type { SummedTaxSource } from '@counterfoil/tax';

export interface TieOutSource
  extends
    Pick<ReportSource, 'position' | 'catalog' | 'totals' | 'postings'>,
    Pick<SummedTaxSource, 'entriesAt'> {
  records: RecordSource;
}

/** An amount by which an account rightly differs from its detail. */
export interface TieOutItem {
  /** For programs, as `reason` is for people. */
  kind: TieOutItemKind;
  reason: string;
  amount: Quantity;
}

export type TieOutItemKind =
  | ('no-party' | 'credits' | 'cash-method' | 'unearned' | 'revaluation')
  | ('returns' | 'opening' | 'no-document')
  | ('received-not-billed' | 'billed-not-received' | 'not-recognised' | 'no-movement')
  | ('not-on-statement' | 'not-in-book' | 'other-currency');

/** A request that corrects an unexplained amount: `body` is sent to `POST path` as it is. */
export type TieOutCorrection = { reason: string } & (
  | { path: 'entries'; body: EntryDraft }
  | { path: 'stock-documents'; body: { type: 'revaluation'; lines: { item: string }[] } }
);

/** `ledger` is `detail`, plus the items, plus `unexplained`. All are on the accounts' normal side. */
export interface Comparison {
  accounts: string[];
  ledger: Quantity;
  detail: Quantity;
  items: TieOutItem[];
  unexplained: Quantity;
}

export interface TieOutCheck extends Comparison {
  /** `receivables`, `payables`, `output-tax`, `input-tax`, another use of a tax account, `stock`, or a bank account's name. */
  name: string;
  /** The id of the bank account, if it is one. */
  bankAccount?: string;
  /** What `detail` is taken from. */
  basis: string;
  corrections?: TieOutCorrection[];
}

/** The only place where a remainder is taken. */
export function compared(
  currency: string,
  { accounts, ledger, detail, items }: Omit<Comparison, 'unexplained'>,
): Comparison {
  const minor = new Minor(currency);
  return {
    accounts: accounts.toSorted(),
    ledger: minor.shown(ledger),
    detail: minor.shown(detail),
    items: items.flatMap((item) =>
      isZero(item.amount) ? [] : { ...item, amount: minor.shown(item.amount) },
    ),
    unexplained: minor.shown(subtract(ledger, minor.sum([detail, ...items.map(({ amount }) => amount)]))),
  };
}

/** By currency, the balance at cost from the ledger's own totals, debit positive. */
export async function balancesOn(
  source: TieOutSource,
  date: IsoDate,
  wanted: (series: Series) => boolean,
): Promise<Map<string, Quantity>> {
  const balances = new Map<string, Quantity>();
  const [totals = []] = await source.totals([through(date)], wanted);
  for (const { series, quantity, cost } of totals)
    if (series.costCommodity === undefined) addTo(balances, series.commodity, quantity.quantity);
    else addTo(balances, series.costCommodity, cost.quantity);
  return balances;
}
