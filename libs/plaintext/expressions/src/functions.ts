/** The functions that need nothing but their arguments. */
import { formatDate, parseLooseDate } from '@counterfoil/calendar';
import {
  absolute,
  add,
  ceiling,
  divide,
  floor,
  formatCommodity,
  isZero,
  quotientPlaces,
  shiftPoint,
  truncate,
} from '@counterfoil/money';
import { asSpreadsheetText, InputError, Pattern, quoted } from '@counterfoil/text';
import { boundedText, dividedBy, isLess, textLengthMax, toInteger } from './arithmetic';
import { coloured, isColour, withLotDetails } from './display';
import type { Environment } from './environment';
import { shorten, shortenAccount } from './shorten';
import { mapHoldings } from './tally';
import { Bag, DateValue, holdingsOf, isNumeric, kindOf, toHolding, type Holding, type Value } from './value';

type BuiltIn = (environment: Environment, ...args: Value[]) => Value;

const roundingPlacesMax = 255;

const onQuantities =
  (change: (quantity: string) => string): BuiltIn =>
  (_, value) =>
    typeof value === 'bigint'
      ? BigInt(truncate(change(value.toString())))
      : mapHoldings(value, (holding) => ({ ...holding, quantity: change(holding.quantity) }));
const keepingDigits =
  (unrounded: boolean): BuiltIn =>
  (_, value) =>
    mapHoldings(value, (holding) => ({ ...holding, unrounded }));
const onText =
  (change: (text: string) => string): BuiltIn =>
  ({ display }, value) =>
    boundedText(change(display.text(value)));

/** By name: the fewest arguments, and the function. */
const builtIns = new Map<string, [least: number, BuiltIn]>(
  Object.entries({
    abs: [1, onQuantities(absolute)],
    floor: [1, onQuantities(floor)],
    ceiling: [1, onQuantities(ceiling)],
    roundto: [
      2,
      (environment, value, places) =>
        onQuantities((quantity) => roundHalfUp(quantity, signedWithin(places, roundingPlacesMax)))(
          environment,
          value,
        ),
    ],
    rounded: [1, keepingDigits(false)],
    unrounded: [1, keepingDigits(true)],
    quantity: [1, (_, value) => ({ ...toHolding(value), commodity: '', lot: undefined })],
    commodity: [1, (_, value) => formatCommodity(toHolding(value).commodity)],
    clear_commodity: [1, (_, value) => ({ ...toHolding(value), commodity: '', lot: undefined })],
    top_amount: [1, (_, value) => topAmount(value)],
    strip: [1, (_, value) => withLotDetails(value, {})],
    scrub: [1, ({ display }, value) => display.inLargestUnits(withLotDetails(value, {}))],
    lot_price: [1, (_, value) => unrounded(toHolding(value).lot?.price)],
    lot_date: [1, (_, value) => dateOrNothing(toHolding(value).lot?.date)],
    lot_tag: [1, (_, value) => toHolding(value).lot?.note ?? null],
    nail_down: [2, (_, amount, worth) => pinnedAt(amount, worth)],
    percent: [2, (_, part, whole) => percentage(part, whole)],
    min: [2, (_, first, second) => (isLess(second, first) ? second : first)],
    max: [2, (_, first, second) => (isLess(first, second) ? second : first)],
    get_at: [2, (_, sequence, index) => itemAt(sequence, toInteger(index))],
    is_seq: [1, (_, value) => Array.isArray(value)],

    to_boolean: [1, ({ display }, value) => display.isTrue(value)],
    to_int: [1, (_, value) => BigInt(toInteger(value))],
    to_amount: [1, toAmount],
    to_balance: [1, (environment, value) => (isNumeric(value) ? value : toAmount(environment, value))],
    to_string: [1, onText((text) => text)],
    to_mask: [1, ({ display }, value) => new Pattern(display.text(value))],
    to_sequence: [1, (_, value) => (Array.isArray(value) ? value : [value])],
    to_date: [1, (environment, value) => new DateValue(toMoment(environment, value).date)],
    to_datetime: [1, (environment, value) => toMoment(environment, value)],
    today: [0, ({ syntax }) => new DateValue(syntax.today)],
    now: [0, ({ syntax }) => new DateValue(syntax.today, '00:00:00')],
    null: [0, () => null],

    format_date: [1, (environment, value, format = null) => dateText(environment, value, format, false)],
    format_datetime: [1, (environment, value, format = null) => dateText(environment, value, format, true)],
    trim: [1, onText((text) => text.trim())],
    join: [1, onText((text) => text.replaceAll('\n', '\\n'))],
    quoted: [1, onText((text) => `"${text.replaceAll('"', '\\"')}"`)],
    spreadsheet_text: [1, onText(asSpreadsheetText)],
    quoted_rfc: [1, onText((text) => `"${text.replaceAll('"', '""')}"`)],
    ansify_if: [
      1,
      ({ display }, value, colour = null) =>
        display.isTrue(colour) ? coloured(display.text(value), display.text(colour)) : value,
    ],
    justify: [2, justify],
    truncated: [1, truncated],
  } satisfies Record<string, [number, BuiltIn]>),
);

const synonyms = new Map(
  Object.entries({
    U: 'abs',
    S: 'strip',
    round: 'rounded',
    unround: 'unrounded',
    int: 'to_int',
    str: 'to_string',
    m: 'now',
  }),
);

export function callBuiltIn(name: string, args: Value[], environment: Environment): Value | undefined {
  const [least, call] = builtIns.get(synonyms.get(name) ?? name) ?? [];
  if (least === undefined || call === undefined) return isColour(name) ? name : undefined;
  if (args.length < least)
    throw new InputError(`${name}() needs ${least === 1 ? 'an argument' : `${least} arguments`}`);
  return call(environment, ...args);
}

export function percentage(part: Value, whole: Value): Value {
  const { quantity } = toHolding(dividedBy(toHolding(part), toHolding(whole)));
  return { quantity: shiftPoint(quantity, 2), commodity: '%', places: 2 + quotientPlaces };
}

/** The same holdings, each from now on worth what is given. */
export function pinnedAt(amount: Value, worth: Value): Value {
  if (!isNumeric(amount) || !isNumeric(worth) || worth instanceof Bag) return amount;
  const { quantity, commodity } = toHolding(worth);
  return mapHoldings(amount, (holding) =>
    holding.commodity === '' || isZero(holding.quantity)
      ? holding
      : {
          ...holding,
          lot: { ...holding.lot, pinned: { quantity: divide(quantity, holding.quantity), commodity } },
        },
  );
}

export function toMoment({ syntax }: Environment, value: Value): Required<DateValue> {
  if (value instanceof DateValue)
    return new DateValue(value.date, value.time ?? '00:00:00') as Required<DateValue>;
  if (typeof value !== 'string') throw new InputError(`${kindOf(value)} is not a date`);
  const [, day = '', time = '00:00:00'] = /^(.*?)(?:[ T](\d\d:\d\d:\d\d))?$/s.exec(value) ?? [];
  return new DateValue(parseLooseDate(day, syntax), time) as Required<DateValue>;
}

function toAmount({ syntax }: Environment, value: Value): Value {
  if (typeof value !== 'string') return toHolding(value);
  const written = syntax.scanAmount(value.trim(), 0);
  if (written === undefined) throw new InputError(`${quoted(value)} is not an amount`);
  return written.amount;
}

function dateText(environment: Environment, value: Value, format: Value, withTime: boolean): string {
  const { date, time } = toMoment(environment, value);
  const { display } = environment;
  return format === null
    ? display.shortDate(date, withTime ? time : undefined)
    : boundedText(formatDate(date, display.text(format), time));
}

function justify(
  { display }: Environment,
  value: Value,
  width: Value,
  later: Value = -1n,
  right: Value = false,
  colour: Value = false,
): string {
  const laterWidth = later === null || toInteger(later) < 0 ? undefined : within(later, textLengthMax);
  return display.justify(value, {
    width: within(width, textLengthMax),
    laterWidth,
    right: display.isTrue(right),
    redIfNegative: display.isTrue(colour),
    dropsQuotes: true,
  });
}

function truncated(
  { display, truncation }: Environment,
  value: Value,
  width: Value = 0n,
  parentLength: Value = 0n,
): string {
  const [text, room, least] = [
    display.text(value),
    within(width, textLengthMax),
    within(parentLength, textLengthMax),
  ];
  return least > 0 ? shortenAccount(text, room, least) : shorten(text, room, truncation);
}

/** A half goes towards the larger number, whatever its sign. */
function roundHalfUp(quantity: string, places: number): string {
  return shiftPoint(floor(add(shiftPoint(quantity, places), '0.5')), -places);
}

function within(value: Value, most: number): number {
  const count = Math.max(0, toInteger(value));
  if (count > most) throw new InputError(`${count} is more than the ${most} allowed here`);
  return count;
}

function signedWithin(value: Value, most: number): number {
  const count = toInteger(value);
  return Math.sign(count) * within(BigInt(Math.abs(count)), most);
}

function itemAt(sequence: Value, index: number): Value {
  const item = (Array.isArray(sequence) ? sequence : [sequence])[index];
  if (item === undefined) throw new InputError(`${kindOf(sequence)} has no item ${index}`);
  return item;
}

function topAmount(value: Value): Value {
  if (Array.isArray(value)) return topAmount(value[0] ?? null);
  return isNumeric(value) ? (holdingsOf(value)[0] ?? 0n) : value;
}

const unrounded = (holding: Holding | undefined): Value => (holding ? { ...holding, unrounded: true } : null);
export const dateOrNothing = (date: string | undefined): Value =>
  date === undefined ? null : new DateValue(date);
