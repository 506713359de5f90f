import { alignLeft, alignRight, displayWidth, InputError } from '@counterfoil/text';
import { fit } from './grid';
import { inPages } from './print-text';
import type { Report } from './report';

/** Amounts have a line for each commodity. */
export type Row = [date: string, description: string, account: string, amount: string, total: string];

const amountWidthMin = 12;
const usualWidth = 80;

export const initials = (part: string): string => [...part].slice(0, 2).join('');

/** Amounts get the room that they need, and the description and account share the rest. */
export function* layOut(
  rows: Row[],
  { request }: Report,
  isByPeriod: boolean,
  fitName: (name: string, width: number) => string,
): Iterable<string> {
  const [, total = String(usualWidth), wanted] =
    /^(\d{1,4})(?:,(\d{1,4}))?$/.exec(request.value('width') ?? String(usualWidth)) ?? refuseWidth();
  let [dateWidth, amountWidth, totalWidth] = [isByPeriod ? 0 : 10, amountWidthMin, amountWidthMin];
  const widest = (text: string, least: number): number =>
    text.length * 2 <= least
      ? least
      : text.split('\n').reduce((most, line) => Math.max(most, displayWidth(line)), least);
  for (const row of rows)
    [dateWidth, amountWidth, totalWidth] = [
      Math.max(dateWidth, row[0].length),
      widest(row[3], amountWidth),
      widest(row[4], totalWidth),
    ];
  const shared = Number(total) - dateWidth - amountWidth - totalWidth - 7;
  const descriptionWidth = Math.max(
    0,
    isByPeriod ? 0 : wanted === undefined ? Math.floor(shared / 2) : Number(wanted),
  );
  const accountWidth = Math.max(0, shared - descriptionWidth);
  const names = new Map<string, string>();
  const margin = ' '.repeat(dateWidth + descriptionWidth + accountWidth + 3);
  const textOf = ([date, description, account, amount, sum]: Row): string => {
    let name = names.get(account);
    if (name === undefined)
      names.set(account, (name = alignLeft(fitName(account, accountWidth), accountWidth)));
    const lead = `${date.padEnd(dateWidth)} ${fit(alignLeft(description, descriptionWidth), descriptionWidth)}  ${name}`;
    const [amounts, sums] = [amount.split('\n'), sum.split('\n')];
    const height = Math.max(amounts.length, sums.length);
    let text = '';
    for (let at = 0; at < height; at++)
      text += `${at === 0 ? lead : margin}  ${alignRight(amounts[at] ?? '', amountWidth)}  ${alignRight(sums[at - height + sums.length] ?? '', totalWidth)}\n`;
    return text;
  };
  for (const page of inPages(rows)) yield page.map(textOf).join('');
}

function refuseWidth(): never {
  throw new InputError('--width takes a number, or two with a comma between them');
}

/** Parents shrink to two letters, one by one, and then the name loses its start. A NUL marks one in brackets. */
export function fitAccount(name: string, width: number): string {
  if (name.startsWith('\0'))
    return name.charAt(1) + fitAccount(name.slice(2, -1), width - 2) + name.slice(-1);
  const parts = name.split(':');
  for (let at = 0; at < parts.length - 1 && displayWidth(parts.join(':')) > width; at++)
    parts[at] = initials(parts[at] ?? '');
  return fit(parts.join(':'), width, 'end');
}
