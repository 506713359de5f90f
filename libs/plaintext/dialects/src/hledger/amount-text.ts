import { Catalog } from '@counterfoil/ledger';
import {
  decimalPlaces,
  formatAmount,
  isNegative,
  isZero,
  round,
  scanAmount,
  usualStyle,
  withPlaces,
  type Amount,
  type CommodityStyle,
} from '@counterfoil/money';
import { displayWidth, InputError, quoted } from '@counterfoil/text';

const percentStyle: CommodityStyle = { side: 'suffix', spaced: true, precision: 1, decimalMark: '.' };

export const symbolOf = (commodity: string): string =>
  /[\s\d\-+.@*;"{}=]/.test(commodity) ? `"${commodity}"` : commodity;

export const roundings = ['none', 'soft', 'hard', 'all'] as const;

/** Amounts as hledger writes them. */
export class AmountText {
  private readonly styles = new Map<string, CommodityStyle>();
  /** The same, without colour or digit groups, for other programs to read. */
  private plainTwin: AmountText | undefined;
  /** What `--round` asks of the amounts in transactions. */
  rounding: (typeof roundings)[number] = 'soft';

  /** `samples` override their commodities' styles. */
  constructor(
    private readonly catalog: Catalog,
    private readonly samples: string[] = [],
    private readonly isColoured = false,
    private readonly isGrouped = true,
  ) {
    for (const sample of samples) {
      const written = scanAmount(sample, 0, { dialect: 'hledger', decimalMarkOf: () => undefined });
      if (written?.end !== sample.length)
        throw new InputError(`${quoted(sample)} is not a sample amount such as $1,000.00`);
      this.styles.set(
        written.amount.commodity,
        isGrouped ? written.style : { ...written.style, groupMark: undefined },
      );
    }
  }

  get plain(): AmountText {
    return (this.plainTwin ??= new AmountText(this.catalog, this.samples, false, false));
  }

  /** These styles, and the other's for commodities that these books do not have. */
  over(other: AmountText): AmountText {
    const own = this.catalog.toChanges();
    return new AmountText(new Catalog([...other.catalog.toChanges(), ...own]), this.samples);
  }

  /** hledger knows no style for what only costs name, and writes a value in it with the symbol first. */
  forValues(): this {
    for (const [name, { assumed, style }] of this.catalog.all('commodity'))
      if (assumed && !this.styles.has(name))
        this.styles.set(name, { ...style, side: 'prefix', spaced: false });
    return this;
  }

  styleOf(commodity: string): CommodityStyle {
    let style = this.styles.get(commodity);
    if (style === undefined) {
      style =
        this.catalog.get('commodity', commodity)?.style ??
        (commodity === '%' ? percentStyle : usualStyle(commodity, 2));
      this.styles.set(commodity, (style = this.isGrouped ? style : { ...style, groupMark: undefined }));
    }
    return style;
  }

  looksZero = ({ quantity, commodity }: Amount): boolean =>
    isZero(round(quantity, this.styleOf(commodity).precision));

  /** No posting or directive has given it a style, so its amounts get no more decimals than they have. */
  private isUnstyled(commodity: string): boolean {
    return this.samples.length === 0 && this.catalog.get('commodity', commodity)?.assumed === true;
  }

  /** Rounded to its commodity's decimals. */
  one({ quantity, commodity }: Amount, hasSymbol = true, style = this.styleOf(commodity)): string {
    const rounded = round(
      quantity,
      this.isUnstyled(commodity) ? Math.min(style.precision, decimalPlaces(quantity)) : style.precision,
    );
    if (isZero(rounded)) return '0';
    const text = formatAmount(
      { quantity: rounded, commodity: hasSymbol ? commodity : '' },
      style,
      symbolOf(commodity),
    );
    return this.isColoured && isNegative(rounded) ? `\x1b[31m${text}\x1b[m` : text;
  }

  /** With its commodity's decimals, or more if it has more. */
  full(amount: Amount): string {
    if (this.rounding === 'hard' || this.rounding === 'all') return this.exact(this.rounded(amount));
    return isZero(amount.quantity)
      ? '0'
      : this.exact(this.rounding === 'none' ? amount : this.padded(amount));
  }

  cost(amount: Amount): string {
    return this.exact(this.rounding === 'all' ? this.rounded(amount) : amount);
  }

  private rounded({ quantity, commodity }: Amount): Amount {
    return { quantity: round(quantity, this.styleOf(commodity).precision), commodity };
  }

  padded({ quantity, commodity }: Amount): Amount {
    return {
      quantity: this.isUnstyled(commodity)
        ? quantity
        : withPlaces(quantity, this.styleOf(commodity).precision),
      commodity,
    };
  }

  /** With the decimals that it has. */
  exact(amount: Amount): string {
    return formatAmount(amount, this.styleOf(amount.commodity), symbolOf(amount.commodity));
  }

  lines(amounts: Amount[]): string[] {
    return amounts.length === 0 ? ['0'] : amounts.map((amount) => this.one(amount));
  }

  /** What does not fit in the width is counted instead. */
  oneLine(amounts: Amount[], widthMax = Infinity): string {
    const texts = this.lines(amounts);
    for (let shown = texts.length; ; shown--) {
      const text = [
        ...texts.slice(0, shown),
        ...(shown < texts.length ? [`${texts.length - shown} more..`] : []),
      ].join(', ');
      if (shown === 1 || widthMax === Infinity || displayWidth(text) <= widthMax) return text;
    }
  }

  /** The number alone, of one commodity among several. */
  bare(amounts: Amount[], commodity: string): string {
    const amount = amounts.find((other) => other.commodity === commodity);
    return amount === undefined ? '0' : this.one(amount, false);
  }

  /** Those of the cells that show as more than zero, or else the empty name. */
  commoditiesOf(cells: Amount[][]): string[] {
    const amounts = cells.flat().filter((amount) => !this.looksZero(amount));
    return amounts.length === 0 ? [''] : [...new Set(amounts.map(({ commodity }) => commodity))].sort();
  }
}
