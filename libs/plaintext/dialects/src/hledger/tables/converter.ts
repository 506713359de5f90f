import { addDays, type IsoDate } from '@counterfoil/calendar';
import { weightOf, type Posting } from '@counterfoil/ledger';
import { Balance, convert, type Amount } from '@counterfoil/money';
import { bookEnvironment, endOfDay, type ReportSource } from '@counterfoil/reports';
import { MarketHistory } from '../../market-history';

/** Amounts are taken at cost first, if at all, and then valued. */
export interface Conversion {
  atCost?: boolean;
  /** On each posting's day, at the end of each period, or on one date. */
  value?: { when: 'then' | 'end' | 'date'; date?: IsoDate; commodity?: string };
  /** The costs in entries count as market prices. */
  infersPrices?: boolean;
}

/** Applies a conversion, choosing prices by hledger's rules. */
export class Converter {
  private constructor(
    readonly conversion: Conversion,
    private readonly history: MarketHistory | undefined,
  ) {}

  static async of(source: ReportSource, conversion: Conversion, today: IsoDate): Promise<Converter> {
    const { value, infersPrices } = conversion;
    const history =
      value &&
      (await MarketHistory.of(source, {
        rules: 'hledger',
        infersPrices,
        environment: bookEnvironment(source.catalog, today),
      }));
    return new Converter(conversion, history);
  }

  get quoteDates(): IsoDate[] {
    return this.history?.prices.filter(({ source }) => source === 'quote').map(({ date }) => date) ?? [];
  }

  /** A posting as it is added up. Only a value on its own day can be taken this early. */
  counted(posting: Posting, date: IsoDate): Amount {
    return this.whenPosted(this.conversion.atCost ? weightOf(posting) : posting.amount, date);
  }

  whenPosted(amount: Amount, date: IsoDate): Amount {
    return this.conversion.value?.when === 'then' ? this.on(date, amount) : amount;
  }

  /** A counted amount, in a period that stops before `end`. */
  valueOne(amount: Amount, end: IsoDate): Amount {
    const { value } = this.conversion;
    return value === undefined || value.when === 'then'
      ? amount
      : this.on(value.date ?? addDays(end, -1), amount);
  }

  value(counted: Balance, end: IsoDate): Amount[] {
    const amounts = counted.amounts();
    if (this.history === undefined || amounts.length === 0) return amounts;
    return Balance.of(amounts.map((amount) => this.valueOne(amount, end))).amounts();
  }

  /** A holding's worth as a period ends, even if postings are valued on their own days. */
  worth(held: Balance, end: IsoDate): Amount[] {
    return this.value(
      Balance.of(held.amounts().map((amount) => this.whenPosted(amount, addDays(end, -1)))),
      end,
    );
  }

  private on(date: IsoDate, amount: Amount): Amount {
    const rate = this.history?.at(endOfDay(date)).rate(amount, this.conversion.value?.commodity);
    return rate === undefined || rate.commodity === amount.commodity
      ? amount
      : convert(amount.quantity, rate);
  }
}
