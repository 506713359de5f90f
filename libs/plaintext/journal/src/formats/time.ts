/** hledger's two formats for time. Each spell becomes a cleared transaction with one virtual posting, in hours. */
import type { EntryDraft } from '@counterfoil/ledger';
import { divide, multiply, round, withPlaces, type Quantity } from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import { annotate, scanComment } from '../comments';
import type { Context, Transaction } from '../context';
import type { Place } from '../journal';
import { Timelog, type Session } from '../timelog';
import { splitComment } from '../transaction-syntax';

/** Reads a file line by line. */
export interface LineFormat {
  read(text: string, place: Place): Transaction[];
  finish?(now: string): Transaction[];
}

const secondsIn = { s: '1', m: '60', h: '3600', d: '86400', w: '604800', mo: '2592000', y: '31536000' };
const hoursStyle = { side: 'suffix', spaced: false, precision: 2, decimalMark: '.' } as const;

export function timeclock(context: Context): LineFormat {
  const timelog = new Timelog(context);
  const spell = (session: Session): Transaction => {
    const description =
      session.description ||
      `${session.in.slice(11, 16)}-${session.out.slice(11, 16).replace(/^00:00$/, session.out > session.in ? '23:59' : '00:00')}`;
    const hours = round(divide(String(session.seconds), secondsIn.h), 2);
    return transactionOf({ ...session, description, date: session.in.slice(0, 10) }, hours, 'h', context);
  };
  return {
    read: (text, place) => (/^\s*([#;*]|$)|^[bh]\s/.test(text) ? [] : timelog.read(text, place).map(spell)),
    finish: (now) => timelog.finish(now).map(spell),
  };
}

export function timedot(context: Context): LineFormat {
  let day: { date: string; description: string } | undefined;
  return {
    read(written, place) {
      const [text, note] = splitComment(written.replace(/^\*+\s+/, '').trim(), /;/);
      const [, date, description = ''] = /^((?:\d{4}[-/.])?\d\d?[-/.]\d\d?)(?:\s+(.*))?$/.exec(text) ?? [];
      if (date !== undefined) day = { date: context.date(date), description };
      if (date !== undefined || /^(#|\**$)/.test(text) || (day === undefined && written.startsWith('*')))
        return [];
      if (day === undefined) throw new InputError('a timedot file starts with a date');
      const [name = '', quantity = ''] = text.split(/(?:\t| {2})\s*(.*)/);
      return [
        transactionOf(
          { ...place, ...day, note, account: context.accounts.resolve(name) },
          hoursOf(quantity),
          '',
          context,
        ),
      ];
    },
  };
}

/** A dot is a quarter of an hour. */
function hoursOf(text: string): Quantity {
  if (/^[. ]*$/.test(text)) return withPlaces(multiply(String(text.replaceAll(' ', '').length), '0.25'), 2);
  const [, number, unit = 'h'] = /^(\d{0,20}[.,]?\d{1,20})\s*(s|mo|m|h|d|w|y)?$/.exec(text) ?? [];
  if (number === undefined)
    throw new InputError(`${quoted(text)} is neither dots nor a time such as 1.5 or 90m`);
  const seconds = multiply(`0${number.replace(',', '.')}`, secondsIn[unit as keyof typeof secondsIn]);
  return withPlaces(round(divide(seconds, secondsIn.h), 20), 2);
}

function transactionOf(
  {
    file,
    line,
    date,
    description,
    account,
    note,
  }: Place & Pick<EntryDraft, 'date' | 'description' | 'note'> & { account: string },
  quantity: Quantity,
  commodity: string,
  context: Context,
): Transaction {
  context.commodities.learn(commodity, hoursStyle, 'posting');
  const draft: EntryDraft = {
    date,
    description,
    status: 'cleared',
    postings: [{ account, kind: 'virtual', amount: { quantity, commodity } }],
  };
  if (note) annotate(draft, ` ${note}`, scanComment(note, 'hledger').tags);
  return { file, line, lastLine: line, draft, postingLines: [line] };
}
