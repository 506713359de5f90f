import { formatDate, type IsoDate } from '@counterfoil/calendar';
import type { CommodityAttributes } from '@counterfoil/ledger';
import {
  absolute,
  compare,
  divide,
  formatAmount,
  isNegative,
  isZero,
  multiply,
  round,
  subtract,
} from '@counterfoil/money';
import {
  describeAmount,
  quotientPlaces,
  truncate,
  usualStyle,
  withPlaces,
  type CommodityStyle,
  type Quantity,
} from '@counterfoil/money';
import { alignLeft, alignRight, InputError, Pattern } from '@counterfoil/text';
import { compareCommodities } from './arithmetic';
import { roundAsLedger } from './rounding';
import { mapHoldings } from './tally';
import { Bag, Callable, DateValue, holdingsOf, isHolding, isNumeric, placesOf, Subject } from './value';
import type { HeldLot, Holding, Value } from './value';

export interface DisplayOptions {
  dateFormat?: string;
  datetimeFormat?: string;
  /** 2:15h instead of 2.25h. */
  timeColon?: boolean;
  decimalComma?: boolean;
}

export interface Justification {
  width: number;
  /** For the lines after the first. */
  laterWidth?: number;
  right?: boolean;
  redIfNegative?: boolean;
  /** Leaves out the quotes of a commodity that stands apart from its number anyway. */
  dropsQuotes?: boolean;
}

/** Which details of a lot a report tells apart. */
export interface LotDetails {
  price?: boolean;
  date?: boolean;
  note?: boolean;
  /** Only those that were written. */
  actual?: boolean;
  /** The commodities whose fixed prices show in any case. */
  fixedOf?: ReadonlySet<string>;
}

const colours = new Map(
  Object.entries({
    bold: 1,
    underline: 4,
    blink: 5,
    black: 30,
    red: 31,
    green: 32,
    yellow: 33,
    blue: 34,
    magenta: 35,
    cyan: 36,
    white: 37,
  }),
);

export const isColour = (name: string): boolean => colours.has(name);

export function coloured(text: string, colour: string | false | undefined): string {
  if (!colour) return text;
  const code = colours.get(colour);
  return `${code === undefined ? '' : `\x1b[${code}m`}${text}\x1b[0m`;
}

/** Writes values as Ledger shows them. An amount too small to show also counts as false. */
export class Display {
  constructor(
    private readonly attributesOf: (commodity: string) => CommodityAttributes | undefined,
    readonly options: DisplayOptions = {},
  ) {}

  isTrue(value: Value): boolean {
    if (isHolding(value))
      return (
        !isZero(value.quantity) &&
        (value.unrounded === true || value.commodity === '' || !isZero(this.shown(value)))
      );
    if (value instanceof Bag) return value.parts.some((part) => this.isTrue(part));
    if (Array.isArray(value)) return value.some((item) => this.isTrue(item));
    if (value instanceof Pattern)
      throw new InputError(`a pattern is neither true nor false; did you mean account =~ /${value.source}/?`);
    return Boolean(value);
  }

  /** The value that is left when only what shows is kept. */
  asShown(value: Value): Value {
    return mapHoldings(value, (holding) => ({ ...holding, quantity: this.shown(holding) }));
  }

  /** 5400 s as 1.5 h. */
  inLargestUnits(value: Value): Value {
    const enlarge = (holding: Holding): Holding => {
      const larger = this.attributesOf(holding.commodity)?.larger;
      if (
        larger === undefined ||
        compare(larger.factor, '1') <= 0 ||
        compare(absolute(holding.quantity), larger.factor) < 0
      )
        return holding;
      const places = placesOf(holding) + quotientPlaces;
      return enlarge({
        ...holding,
        quantity: divide(holding.quantity, larger.factor),
        commodity: larger.commodity,
        places,
      });
    };
    return mapHoldings(value, enlarge);
  }

  text(value: Value): string {
    if (typeof value === 'string') return value;
    if (isHolding(value)) return this.holding(value);
    if (value instanceof Bag) return this.lines(value).join('\n');
    if (value instanceof DateValue) return this.date(value, '%Y/%m/%d');
    if (Array.isArray(value)) return `(${value.map((item) => this.justify(item, { width: 0 })).join(', ')})`;
    if (value instanceof Pattern) return value.source;
    if (value instanceof Subject) return value.label;
    return value instanceof Callable ? '<function>' : String(value ?? '');
  }

  /** Text that does not depend on the styles seen so far. */
  exactText(value: Value): string {
    return isNumeric(value) ? holdingsOf(value).map(describeAmount).join(', ') : this.text(value);
  }

  /** In a column: an amount at zero is a plain 0, and a balance takes a line for each commodity. */
  justify(value: Value, layout: Justification): string {
    const { width, laterWidth = width, right, redIfNegative, dropsQuotes } = layout;
    const align = right ? alignRight : alignLeft;
    if (Array.isArray(value)) return `(${value.map((item) => this.justify(item, layout)).join(', ')})`;
    if (value instanceof Pattern) return align(`/${value.source}/`, width);
    if (!isNumeric(value))
      return align(typeof value === 'boolean' ? String(Number(value)) : this.text(value), width);
    const parts = this.visibleParts(value);
    if (parts.length === 0) return align('0', width);
    const cells = parts.map((part, index) => {
      const written = this.holding(part);
      const isPlain =
        dropsQuotes &&
        written.includes('"') &&
        this.styleOf(part.commodity).spaced &&
        /^(?!\d+$)\S+$/.test(part.commodity);
      const text = isPlain ? written.replace(/"(.*?)"/, '$1') : written;
      const cell = align(text, index === 0 ? width : laterWidth);
      return redIfNegative && isNegative(part.quantity)
        ? cell.replace(text, () => coloured(text, 'red'))
        : cell;
    });
    return cells.join('\n');
  }

  /** As reports head their lines: 26-Mar-01, unless another format is set. */
  shortDate(date: IsoDate, time?: string): string {
    return this.date(new DateValue(date, time), '%y-%b-%d');
  }

  styleOf(commodity: string): CommodityStyle {
    return this.attributesOf(commodity)?.style ?? usualStyle(commodity, 2);
  }

  private date({ date, time }: DateValue, usual: string): string {
    const { dateFormat = usual, datetimeFormat = `${usual} %H:%M:%S` } = this.options;
    return formatDate(date, time === undefined ? dateFormat : datetimeFormat, time);
  }

  private lines(value: Bag): string[] {
    const parts = this.visibleParts(value);
    return parts.length === 0 ? ['0'] : parts.map((part) => this.holding(part));
  }

  private visibleParts(value: Holding | Bag | bigint): Holding[] {
    return holdingsOf(value)
      .filter((part) => this.isTrue(part))
      .sort(compareCommodities);
  }

  private shown(holding: Holding): Quantity {
    const usual = holding.commodity === '' ? 0 : this.styleOf(holding.commodity).precision;
    if (holding.commodity !== '' && !holding.unrounded) return roundAsLedger(holding.quantity, usual);
    return withPlaces(roundAsLedger(holding.quantity, Math.max(usual, placesOf(holding))), usual);
  }

  private holding(holding: Holding): string {
    const { commodity, lot } = holding;
    if (commodity === '') return this.shown(holding);
    if (this.options.timeColon && (commodity === 'h' || commodity === 'm')) return this.clock(holding);
    const style = this.styleOf(commodity);
    const marks =
      this.options.decimalComma && ({ decimalMark: ',', groupMark: style.groupMark && '.' } as const);
    const text = formatAmount(
      { quantity: this.shown(holding), commodity },
      marks ? { ...style, ...marks } : style,
    );
    return lot === undefined ? text : text + this.lotText(lot);
  }

  private clock({ quantity, commodity }: Holding): string {
    const whole = truncate(quantity);
    const sixtieths = round(multiply(absolute(subtract(quantity, whole)), '60'), 0);
    return `${isNegative(quantity) ? '-' : ''}${absolute(whole)}:${sixtieths.padStart(this.styleOf(commodity).precision, '0')}${commodity}`;
  }

  lotText({ price, fixed, date, note }: HeldLot): string {
    const priceText =
      price && ` {${fixed ? '=' : ''}${this.text(this.inLargestUnits({ ...price, unrounded: true }))}}`;
    return (
      (priceText ?? '') + (date ? ` [${this.text(new DateValue(date))}]` : '') + (note ? ` (${note})` : '')
    );
  }
}

export function withLotDetails(value: Value, kept: LotDetails): Value {
  return mapHoldings(value, (holding) => {
    if (holding.lot === undefined) return holding;
    const { price, fixed, date, note, implied } = holding.lot;
    const shows = !(kept.actual && implied);
    const lot: HeldLot = {
      ...((kept.price || (fixed && kept.fixedOf?.has(holding.commodity))) &&
        shows &&
        price && { price, fixed }),
      ...(kept.date && shows && date && { date }),
      ...(kept.note && note && { note }),
    };
    return { ...holding, lot: Object.keys(lot).length > 0 ? lot : undefined };
  });
}
