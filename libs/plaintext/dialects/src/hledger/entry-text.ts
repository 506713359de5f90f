/** Transactions as hledger's `print` lays them out. */
import { dateText } from '@counterfoil/calendar';
import { conversionTag, isMatchedConversion } from '@counterfoil/journal';
import {
  writtenPostings,
  type Annotations,
  type Entry,
  type Posting,
  type Status,
} from '@counterfoil/ledger';
import { absolute, divide, round, type Amount } from '@counterfoil/money';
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
  const unwritten = Object.entries(tags ?? {}).filter(
    ([name]) => name !== conversionTag && !note?.includes(`${name.replace(/^_/, '')}:`),
  );
  const lines = [...(note?.split('\n') ?? []), ...unwritten.map(([name, value]) => `${name}: ${value}`)];
  return written?.noteBelow === 'wholly' ? ['', ...lines] : lines;
}

export function commentOf(holder: Annotations): string {
  return commentLines(holder)
    .map((line) => `${line}\n`)
    .join('');
}

/** A cost that was worked out is a total if it belongs to one posting, and a rounded unit price if several share it. */
export function shownPrice(
  posting: Posting,
  entry: Entry,
  amounts: AmountText,
): { sign: '@' | '@@'; amount: Amount } | undefined {
  const { amount, price, totalPrice, cost, kind } = posting;
  if (isMatchedConversion(posting)) return undefined;
  if (price !== undefined) return { sign: '@', amount: price };
  if (totalPrice !== undefined) return { sign: '@@', amount: totalPrice };
  if (cost === undefined) return undefined;
  if (
    entry.postings.filter((other) => other.costInferred && other.kind === kind).length <= 1 ||
    !/[1-9]/.test(amount.quantity)
  )
    return { sign: '@@', amount: amounts.padded({ ...cost, quantity: absolute(cost.quantity) }) };
  const places = Math.max(
    2,
    amounts.styleOf(amount.commodity).precision + amounts.styleOf(cost.commodity).precision,
  );
  return { sign: '@', amount: { ...cost, quantity: round(divide(cost.quantity, amount.quantity), places) } };
}

/** Unless `isExplicit`, what was left out when it was written is left out again. */
export function entryText(entry: Entry, amounts: AmountText, isExplicit: boolean): string {
  const { date, auxDate, status, code, description } = entry;
  const heading = [
    dateText(date) + (auxDate ? `=${dateText(auxDate)}` : ''),
    marks[status ?? 'unmarked'],
    code && `(${code})`,
    description,
  ]
    .filter(Boolean)
    .join(' ');
  const rows: { posting: Posting; name: string; amount: string; assertion: string }[] = [];
  let [nameWidth, amountWidth] = [0, amountWidthMin];
  for (const parts of writtenPostings(entry)) {
    const isBlank = !isExplicit && (parts[0].amountInferred ?? parts[0].assigned) === true;
    for (const posting of isBlank && parts.length > 1 ? parts.slice(-1) : parts) {
      const price = posting.costInferred && !isExplicit ? undefined : shownPrice(posting, entry, amounts);
      const priced = price ? ` ${price.sign} ${amounts.cost(price.amount)}` : '';
      const { assertion } = posting;
      const [name, amount] = [accountText(posting), isBlank ? '' : amounts.full(posting.amount) + priced];
      const idlePrice = posting.written?.assertionPrice ? ` ${posting.written.assertionPrice}` : '';
      const asserted =
        assertion &&
        ` =${assertion.sole ? '=' : ''}${assertion.inclusive ? '*' : ''} ${amounts.exact(assertion)}`;
      rows.push({
        posting,
        name,
        amount,
        assertion: asserted
          ? asserted + (posting.assigned && !posting.costInferred ? priced : idlePrice)
          : '',
      });
      nameWidth = Math.max(nameWidth, displayWidth(name));
      amountWidth = Math.max(amountWidth, displayWidth(amount));
    }
  }
  let text = withComment(heading, entry);
  for (const { posting, name, amount, assertion } of rows) {
    const marked = posting.status && marks[posting.status] ? `${marks[posting.status]} ${name}` : name;
    text += withComment(
      `    ${alignLeft(marked, nameWidth + 2)}  ${alignRight(amount, amountWidth)}${assertion}`,
      posting,
    );
  }
  return `${text}\n`;
}

function withComment(line: string, holder: Annotations): string {
  if ((holder.note ?? holder.tags) === undefined) return `${line.trimEnd()}\n`;
  const [beside, ...below] = commentLines(holder);
  return `${(beside || (beside === '' && below.length === 0) ? `${line}  ; ${beside}` : line).trimEnd()}\n${below.map((text) => `    ; ${text}\n`).join('')}`;
}
