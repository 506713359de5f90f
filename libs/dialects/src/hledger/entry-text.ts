/** Transactions as hledger's `print` lays them out. */
import type { Annotations, Entry, Posting, Status } from '@counterfoil/ledger';
import { absolute, divide, round, type Amount } from '@counterfoil/money';
import { continues } from '@counterfoil/reports';
import { alignLeft, alignRight, displayWidth } from '@counterfoil/text';
import type { AmountText } from './amount-text';

export const marks: Record<Status, string> = { unmarked: '', pending: '!', cleared: '*' };
const amountWidthMin = 12;

export function accountText({ account, kind }: Pick<Posting, 'account' | 'kind'>): string {
  return kind === 'virtual' ? `(${account})` : kind === 'balanced-virtual' ? `[${account}]` : account;
}

/** The first line stands beside what it is about. Tags that no comment holds, as from the API, are added. */
function commentLines({ note, tags, written }: Annotations): string[] {
  if (note === undefined && tags === undefined) return [];
  const unwritten = Object.entries(tags ?? {}).filter(([name]) => !note?.includes(`${name}:`));
  const lines = [...(note?.split('\n') ?? []), ...unwritten.map(([name, value]) => `${name}: ${value}`)];
  return written?.noteBelow === 'wholly' ? ['', ...lines] : lines;
}

export function commentOf(holder: Annotations): string {
  return commentLines(holder).map((line) => `${line}\n`).join('');
}

/** The postings as they were written, each with its parts in several commodities. */
export function writtenPostings({ postings }: Entry): [Posting, ...Posting[]][] {
  const groups: [Posting, ...Posting[]][] = [];
  for (const [index, posting] of postings.entries()) {
    if (continues(posting, postings[index - 1])) groups.at(-1)?.push(posting);
    else groups.push([posting]);
  }
  return groups;
}

/** A cost that was worked out is a total if it belongs to one posting, and a rounded unit price if several share it. */
export function shownPrice({ amount, price, totalPrice, cost, kind }: Posting, entry: Entry, amounts: AmountText): { sign: '@' | '@@'; amount: Amount } | undefined {
  if (price !== undefined) return { sign: '@', amount: price };
  if (totalPrice !== undefined) return { sign: '@@', amount: totalPrice };
  if (cost === undefined) return undefined;
  if (entry.postings.filter((other) => other.costInferred && other.kind === kind).length <= 1 || !/[1-9]/.test(amount.quantity))
    return { sign: '@@', amount: amounts.padded({ ...cost, quantity: absolute(cost.quantity) }) };
  const places = Math.max(2, amounts.styleOf(amount.commodity).precision + amounts.styleOf(cost.commodity).precision);
  return { sign: '@', amount: { ...cost, quantity: round(divide(cost.quantity, amount.quantity), places) } };
}

/** Unless `isExplicit`, what was left out when it was written is left out again. */
export function entryText(entry: Entry, amounts: AmountText, isExplicit: boolean): string {
  const { date, auxDate, status, code, description } = entry;
  const heading = [auxDate ? `${date}=${auxDate}` : date, marks[status ?? 'unmarked'], code && `(${code})`, description].filter(Boolean).join(' ');
  const rows = writtenPostings(entry).flatMap((parts) => {
    const [first] = parts;
    const isBlank = !isExplicit && (first.amountInferred ?? first.assigned) === true;
    return (isBlank ? parts.slice(-1) : parts).map((posting) => {
      const price = posting.costInferred && !isExplicit ? undefined : shownPrice(posting, entry, amounts);
      const priced = price ? ` ${price.sign} ${amounts.exact(price.amount)}` : '';
      const { assertion } = posting;
      return {
        posting,
        name: accountText(posting),
        amount: isBlank ? '' : amounts.full(posting.amount) + priced,
        assertion: assertion ? ` =${assertion.sole ? '=' : ''}${assertion.inclusive ? '*' : ''} ${amounts.exact(assertion)}${posting.assigned ? priced : ''}` : '',
      };
    });
  });
  let [nameWidth, amountWidth] = [0, amountWidthMin];
  for (const { name, amount } of rows) [nameWidth, amountWidth] = [Math.max(nameWidth, displayWidth(name)), Math.max(amountWidth, displayWidth(amount))];
  const lines = rows.map(({ posting, name, amount, assertion }) => {
    const marked = posting.status && marks[posting.status] ? `${marks[posting.status]} ${name}` : name;
    return withComment(`    ${alignLeft(marked, nameWidth + 2)}  ${alignRight(amount, amountWidth)}${assertion}`, posting);
  });
  return `${withComment(heading, entry)}${lines.join('')}\n`;
}

function withComment(line: string, holder: Annotations): string {
  const [beside, ...below] = commentLines(holder);
  return `${(beside ? `${line}  ; ${beside}` : line).trimEnd()}\n${below.map((text) => `    ; ${text}\n`).join('')}`;
}
