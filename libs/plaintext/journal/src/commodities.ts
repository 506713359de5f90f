import type { CommodityAttributes, Dialect, Tags } from '@counterfoil/ledger';
import {
  decimalPlaces,
  divide,
  isZero,
  multiply,
  scanAmount,
  withPlaces,
  type Amount,
  type CommodityStyle,
} from '@counterfoil/money';
import type { NumberSyntax, WrittenAmount } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import type { NumberDoubts } from './doubts';
import type { ReadSettings } from './settings';

/** A posting's amount teaches the commodity's style. A price does only where nothing else has. */
export type AmountUse = 'posting' | 'price';

interface Familiar {
  commodity: string;
  places: number;
}

const plainAmount =
  /\s+([^\d\s.,;@=(-]* ?)(-?(?:[1-9]\d{0,30}|0(?=\.\d*[1-9]))(?:\.\d{1,30})?)( ?[^\d\s.,;@=({[]*)$/y;

const bareStyle: CommodityStyle = { side: 'prefix', spaced: false, precision: 0, decimalMark: '.' };
const timeStyle: CommodityStyle = { ...bareStyle, side: 'suffix' };

/** What a journal has said so far about its commodities: how they are written and how units convert. */
export class Commodities implements NumberSyntax {
  /** hledger's `decimal-mark`, and the commodity of its `D`. Both end with the file. */
  decimalMark: '.' | ',' | undefined;
  forBareNumbers: string | undefined;
  /** Ledger's `D`. */
  defaultCommodity: string | undefined;

  /** In the order of their first appearance. */
  readonly mentioned = new Set<string>();
  readonly unquoted = new Set<string>();
  /** From the comments of hledger's directives. */
  readonly tags = new Map<string, Tags>();
  /** The commodities that have lots at a fixed price, and those that have others. */
  readonly withLots = { fixed: new Set<string>(), floating: new Set<string>() };
  private readonly styles = new Map<string, CommodityStyle>();
  private readonly priceStyles = new Map<string, CommodityStyle>();
  private readonly declared = new Map<string, CommodityStyle>();
  private readonly familiar = { posting: new Map<string, Familiar>(), price: new Map<string, Familiar>() };
  private readonly aliases = new Map<string, string>();
  private readonly smaller = new Map<string, Amount>();
  private readonly larger = new Map<string, Amount>();

  constructor(
    readonly dialect: Dialect,
    readonly refusesDoubt = false,
    private readonly settings: ReadSettings = {},
    private readonly doubts?: NumberDoubts,
  ) {
    if (dialect !== 'ledger') return;
    this.relate({ quantity: '1', commodity: 'm' }, { quantity: '60', commodity: 's' });
    this.relate({ quantity: '1', commodity: 'h' }, { quantity: '60', commodity: 'm' });
  }

  /** Carries on from a book's commodities, for the amounts in a report's expressions. */
  static resuming(
    known: ReadonlyMap<string, CommodityAttributes>,
    dialect: Dialect,
    settings: ReadSettings,
  ): Commodities {
    const commodities = new Commodities(dialect, false, settings);
    for (const [name, { style, fixed, assumed, larger }] of known) {
      (fixed ? commodities.declared : assumed ? commodities.priceStyles : commodities.styles).set(name, {
        ...style,
      });
      if (larger)
        commodities.relate(
          { quantity: '1', commodity: larger.commodity },
          { quantity: larger.factor, commodity: name },
        );
    }
    return commodities;
  }

  decimalMarkOf(commodity: string): '.' | ',' | undefined {
    if (this.settings.decimalComma) return ',';
    if (this.dialect === 'ledger')
      return (this.declared.get(commodity) ?? this.styles.get(commodity))?.decimalMark;
    const declared = this.declared.get(commodity) ?? this.declared.get(this.forBareNumbers ?? commodity);
    return this.decimalMark ?? declared?.decimalMark;
  }

  placesOf = (commodity: string): number | undefined =>
    (this.declared.get(commodity) ?? this.styles.get(commodity))?.precision ??
    (this.dialect === 'ledger' ? 0 : undefined);

  /** Reads an amount, in the smallest unit of its commodity. */
  scan(text: string, offset: number, use: AmountUse): WrittenAmount | undefined {
    const written = this.scanAsWritten(text, offset, use);
    return written && this.reduced(written);
  }

  /**
   * The short way for most amounts: the rest of the line is a plain number, written with the same text around
   * it as an earlier amount that needed no conversion. It can teach nothing new unless it has more decimals.
   */
  scanFamiliar(text: string, offset: number, use: AmountUse): Amount | undefined {
    plainAmount.lastIndex = offset;
    const match = plainAmount.exec(text);
    if (match === null) return undefined;
    const { 1: before = '', 2: quantity = '', 3: after = '' } = match;
    const key = after === '' ? before : `${before}\0${after}`;
    const known = this.familiar[use].get(key);
    if (known !== undefined && decimalPlaces(quantity) <= known.places)
      return { quantity, commodity: known.commodity };
    const written = this.scanAsWritten(text, offset + match[0].search(/\S/), use);
    if (written?.end !== text.length || written.amount.quantity !== quantity) return undefined;
    const { commodity } = written.amount;
    if (this.smaller.has(commodity) || this.decimalMarkOf(commodity) === ',') return undefined;
    if (key === '' && this.forBareNumbers !== undefined) return undefined;
    // The amounts to come may yet show what this one's point means.
    const isOpen =
      this.decimalMarkOf(commodity) === undefined && this.doubts?.isProven(commodity, '.') === false;
    if (!isOpen || !quantity.includes('.'))
      this.familiar[use].set(key, { commodity, places: decimalPlaces(quantity) });
    return written.amount;
  }

  /** A directive may change what familiar text means. */
  forgetFamiliar(): void {
    this.familiar.posting.clear();
    this.familiar.price.clear();
  }

  reduced(written: WrittenAmount): WrittenAmount {
    for (
      let unit = this.smaller.get(written.amount.commodity);
      unit;
      unit = this.smaller.get(unit.commodity)
    ) {
      written.amount = {
        quantity: multiply(written.amount.quantity, unit.quantity),
        commodity: unit.commodity,
      };
      this.learn(unit.commodity, timeStyle, 'posting');
    }
    return written;
  }

  scanAsWritten(text: string, offset: number, use: AmountUse): WrittenAmount | undefined {
    const written = scanAmount(text, offset, this);
    if (written === undefined) return undefined;
    const { amount } = written;
    if (amount.commodity === '' && this.forBareNumbers !== undefined) {
      amount.commodity = this.forBareNumbers;
      amount.quantity = withPlaces(
        amount.quantity,
        Math.max(written.style.precision, this.placesOf(amount.commodity) ?? 0),
      );
      return written;
    }
    amount.commodity = this.canonical(amount.commodity);
    if (this.doubts && this.decimalMarkOf(amount.commodity) === undefined) this.doubts.note(written);
    this.learn(amount.commodity, written.style, use);
    return written;
  }

  canonical(commodity: string): string {
    return this.aliases.get(commodity) ?? commodity;
  }

  declareStyle(commodity: string, style: CommodityStyle): void {
    this.mentioned.add(commodity);
    this.declared.set(commodity, style);
    this.doubts?.prove(commodity, style.decimalMark);
  }

  declareAlias(alias: string, commodity: string): void {
    this.aliases.set(alias, commodity);
  }

  /** Ledger's `C 1.00 Kb = 1024 bytes`. */
  relate(large: Amount, small: Amount): void {
    if (isZero(large.quantity) || isZero(small.quantity))
      throw new InputError('a unit conversion cannot be zero');
    for (let unit: Amount | undefined = small; unit; unit = this.smaller.get(unit.commodity)) {
      if (unit.commodity === large.commodity)
        throw new InputError('these unit conversions go round in a circle');
    }
    const quantity =
      large.quantity === '1' ? withPlaces(small.quantity, 0) : divide(small.quantity, large.quantity);
    this.smaller.set(large.commodity, { quantity, commodity: small.commodity });
    this.larger.set(small.commodity, { quantity, commodity: large.commodity });
  }

  attributes(): Map<string, CommodityAttributes> {
    const all = new Map<string, CommodityAttributes>();
    const names = new Set([...this.mentioned, ...this.unquoted]);
    for (const name of names) {
      const attributes = this.attributesOf(name);
      if (attributes.larger !== undefined) names.add(attributes.larger.commodity);
      all.set(name, attributes);
    }
    return all;
  }

  attributesOf(name: string): CommodityAttributes {
    const attributes: CommodityAttributes = { style: this.styleOf(name) };
    const larger = this.larger.get(name);
    if (this.declared.has(name)) attributes.fixed = true;
    else if (!this.styles.has(name)) attributes.assumed = true;
    if (name === this.defaultCommodity) attributes.isDefault = true;
    if (this.tags.has(name)) attributes.tags = this.tags.get(name);
    if (this.withLots.fixed.has(name) && this.withLots.floating.has(name)) attributes.mixesLots = true;
    if (this.unquoted.has(name)) attributes.noMarket = true;
    if (larger !== undefined) attributes.larger = { commodity: larger.commodity, factor: larger.quantity };
    return attributes;
  }

  private styleOf(commodity: string): CommodityStyle {
    const written = this.declared.get(commodity) ?? this.styles.get(commodity);
    if (this.dialect === 'hledger') return written ?? this.priceStyles.get(commodity) ?? bareStyle;
    const isTime = this.smaller.has(commodity) && ['m', 'h'].includes(commodity);
    if (!isTime) return written ?? (commodity === '%' ? { ...timeStyle, precision: 2 } : bareStyle);
    const precision = Math.max(written?.precision ?? 0, commodity === 'h' ? 2 : 1);
    return { ...(written ?? timeStyle), precision };
  }

  learn(commodity: string, style: CommodityStyle, use: AmountUse): void {
    const styles = use === 'posting' ? this.styles : this.priceStyles;
    const known = styles.get(commodity);
    if (style.decimalMark === ',') this.forgetFamiliar();
    if (known === undefined) {
      this.mentioned.add(commodity);
      styles.set(commodity, { ...style });
      return;
    }
    const showsMark = style.precision > 0 || style.groupMark !== undefined;
    if (showsMark && known.precision === 0 && known.groupMark === undefined)
      known.decimalMark = style.decimalMark;
    if (style.precision > known.precision) known.precision = style.precision;
    if (style.groupMark !== undefined && style.groupMark !== known.decimalMark)
      if (known.groupMark === undefined)
        Object.assign(
          known,
          { groupMark: style.groupMark },
          style.groupSizes && { groupSizes: style.groupSizes },
        );
    if (this.dialect !== 'ledger') return;
    // Ledger keeps every trait that it has ever seen.
    if (style.spaced) known.spaced = true;
    if (style.side === 'suffix') known.side = 'suffix';
    if (style.decimalMark === ',' && known.decimalMark === '.') {
      known.decimalMark = ',';
      if (known.groupMark === ',') known.groupMark = '.';
    }
  }
}
