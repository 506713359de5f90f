/** hledger takes the one mark in `1,000` or `1.000` for a decimal mark. The commodity's other amounts may say otherwise. */
import { formatAmount, type CommodityStyle, type WrittenAmount } from '@counterfoil/money';
import { quoted } from '@counterfoil/text';
import type { Place } from './journal';

type Mark = CommodityStyle['decimalMark'];

export class NumberDoubts {
  /** The keys of both are a decimal mark and a commodity. */
  private readonly proven = new Set<string>();
  private readonly doubtful = new Map<string, Place & { text: string }>();

  constructor(private readonly place: Place) {}

  /** For an amount whose decimal mark nobody declared. */
  note({ amount, style }: WrittenAmount): void {
    const key = style.decimalMark + amount.commodity;
    if (style.groupMark === undefined && /^-?[1-9]\d{0,2}\.\d{3}$/.test(amount.quantity)) {
      if (!this.doubtful.has(key))
        this.doubtful.set(key, { ...this.place, text: formatAmount(amount, style) });
    } else if (style.precision > 0 || /[.,]/.test(style.groupMark ?? '')) this.proven.add(key);
  }

  prove(commodity: string, mark: Mark): void {
    this.proven.add(mark + commodity);
  }

  isProven(commodity: string, mark: Mark): boolean {
    return this.proven.has(mark + commodity);
  }

  /** Those that other amounts contradict, and if `isWary` also commas that none bears out. */
  unsettled(isWary: boolean): (Place & { cause: string })[] {
    return [...this.doubtful].flatMap(([key, { text, ...place }]) => {
      const [mark, commodity] = [key.charAt(0), key.slice(1)];
      const [byPoint, byComma] = [this.isProven(commodity, '.'), this.isProven(commodity, ',')];
      const isOpen = mark === ',' ? byPoint || (isWary && !byComma) : byComma && !byPoint;
      const cause = `${quoted(text)} can be read in two ways: to hledger "${mark}" is its decimal mark; declare the mark with "decimal-mark"`;
      return isOpen ? [{ ...place, cause }] : [];
    });
  }
}
