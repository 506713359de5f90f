import type { Catalog } from '@counterfoil/ledger';
import { absolute, compare, divide, formatAmount, isZero, withPlaces, type Amount } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import { roundAsLedger } from './rounding';

/** Writes amounts as Ledger displays them. */
export class AmountDisplay {
  constructor(
    private readonly catalog: Catalog,
    private readonly inBaseUnits: boolean,
  ) {}

  /** A line for each amount that is large enough to show, or a lone zero. */
  lines(amounts: Amount[]): string[] {
    const shown = amounts.filter(this.shows).map((amount) => this.inLargestUnit(amount));
    shown.sort((a, b) => compareText(a.commodity, b.commodity));
    return shown.length === 0 ? ['0'] : shown.map((amount) => this.format(amount));
  }

  shows = ({ quantity, commodity }: Amount): boolean =>
    !isZero(commodity === '' ? quantity : roundAsLedger(quantity, this.catalog.styleOf(commodity).precision));

  private format(amount: Amount): string {
    const style = this.catalog.styleOf(amount.commodity);
    const { quantity, commodity } = amount;
    if (commodity !== '')
      return formatAmount({ quantity: roundAsLedger(quantity, style.precision), commodity }, style);
    return formatAmount({ quantity: withPlaces(quantity, 0), commodity }, { ...style, groupMark: undefined });
  }

  private inLargestUnit(amount: Amount): Amount {
    const larger = this.inBaseUnits ? undefined : this.catalog.get('commodity', amount.commodity)?.larger;
    if (
      larger === undefined ||
      compare(larger.factor, '1') <= 0 ||
      compare(absolute(amount.quantity), larger.factor) < 0
    )
      return amount;
    return this.inLargestUnit({
      quantity: divide(amount.quantity, larger.factor),
      commodity: larger.commodity,
    });
  }
}
