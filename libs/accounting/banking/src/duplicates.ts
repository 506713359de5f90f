/**
 * Compares a statement with the lines that its account already has. Lines are counted, not merely looked up: each
 * earlier line accounts for one new line at most, so two equal payments stay two.
 */
import { daysBetween, type IsoDate } from '@counterfoil/calendar';
import { byValue, type BankMovement, type KnownLine, type StatementLine } from './records';

export type Verdict = Pick<StatementLine, 'duplicateOf' | 'review'>;

interface Line extends BankMovement {
  id: string;
}

type KeyOf = (line: BankMovement) => string | undefined;

const revisionDaysMax = 7;
/** So many lines that differ only in their ids are no coincidence: the bank renumbers its downloads. */
const renumberedLinesMin = 3;

const text = ({ description }: BankMovement): string => description.toLowerCase().replace(/[^\p{L}\d]/gu, '');
const figures = ({ date, amount }: BankMovement): string => `${date} ${amount}`;
const withText: KeyOf = (line) => `${figures(line)} ${text(line)}`;
const withId: KeyOf = (line) => line.bankId && `${figures(line)} ${line.bankId}`;
const withBoth: KeyOf = (line) => line.bankId && `${withId(line)}\t${text(line)}`;
const ifNoId =
  (key: KeyOf): KeyOf =>
  (line) =>
    line.bankId === undefined ? key(line) : undefined;

export function compareWithEarlier(
  movements: BankMovement[],
  known: Iterable<[string, KnownLine]>,
): Verdict[] {
  const earlier = Array.from(known, ([id, [date, amount, description, bankId]]): Line => ({
    id,
    date,
    amount,
    description,
    bankId,
  }));
  const verdicts = movements.map((): Verdict => ({}));
  const spare = new Set(earlier);
  const fresh = new Map(
    movements.map((movement, index) => [index, { ...movement, amount: byValue(movement.amount) }]),
  );

  /** Pairs new and earlier lines that have the same key, and takes both out of the comparison. */
  function pairs(
    ofNew: KeyOf,
    ofEarlier = ofNew,
    fits?: (line: BankMovement, other: Line) => boolean,
  ): [number, Line][] {
    if (fresh.size === 0 || spare.size === 0) return [];
    const waiting = new Map<string | undefined, Line[]>();
    for (const line of [...spare].reverse()) {
      const key = ofEarlier(line);
      if (key !== undefined && waiting.get(key)?.push(line) === undefined) waiting.set(key, [line]);
    }
    const found: [number, Line][] = [];
    for (const [index, line] of fresh) {
      const queue = waiting.get(ofNew(line));
      const other = queue?.at(-1);
      if (other === undefined || fits?.(line, other) === false) continue;
      queue?.pop();
      spare.delete(other);
      fresh.delete(index);
      found.push([index, other]);
    }
    return found;
  }
  const eitherLacksId = (key: KeyOf): [number, Line][] => [
    ...pairs(ifNoId(key), key),
    ...pairs(key, ifNoId(key)),
  ];
  const review = (
    found: [number, Line][],
    reason: string,
    isHeld: (other: Line) => boolean = () => true,
  ): void => {
    for (const [index, other] of found)
      verdicts[index] = { review: { line: other.id, reason, isHeld: isHeld(other) || undefined } };
  };

  for (const [index, { id }] of [...pairs(withBoth), ...pairs(withId), ...eitherLacksId(withText)])
    verdicts[index] = { duplicateOf: id };
  review(eitherLacksId(figures), 'an earlier line has this date and amount, with another text');
  const [first, last] = spanOf(movements);
  const twins = pairs(withText);
  review(
    twins,
    'an earlier line has this date, amount and text, with another bank id',
    ({ date }) => twins.length >= renumberedLinesMin || (date > (first ?? date) && date < (last ?? date)),
  );
  const isNear = (line: BankMovement, other: Line): boolean =>
    Math.abs(daysBetween(line.date, other.date)) <= revisionDaysMax;
  for (const rest of [text, ({ amount }: BankMovement): string => amount])
    review(
      pairs((line) => line.bankId && `${line.bankId}\t${rest(line)}`, undefined, isNear),
      'an earlier line has this bank id, and the bank may have revised its date or amount',
    );
  const byId = new Map(earlier.map(({ bankId, id }) => [bankId, id]));
  for (const [index, { bankId }] of fresh) {
    const line = bankId && byId.get(bankId);
    if (line) verdicts[index] = { review: { line, reason: 'another line has this bank id' } };
  }
  return verdicts;
}

export function spanOf(dated: Iterable<{ date: IsoDate }>): [first?: IsoDate, last?: IsoDate] {
  let first: IsoDate | undefined;
  let last: IsoDate | undefined;
  for (const { date } of dated) {
    if (first === undefined || date < first) first = date;
    if (last === undefined || date > last) last = date;
  }
  return [first, last];
}
