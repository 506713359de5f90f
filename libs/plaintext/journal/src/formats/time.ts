/** hledger's two formats for time. Each spell becomes a cleared transaction with virtual postings, in hours. */
import { dateParts } from '@counterfoil/calendar';
import type { EntryDraft, PostingDraft } from '@counterfoil/ledger';
import { divide, multiply, round, withPlaces, type Quantity } from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import { annotate, scanComment } from '../comments';
import type { Context, Transaction } from '../context';
import type { Place } from '../journal';
import type { Problems } from '../problems';
import { Timelog, type Session } from '../timelog';
import { splitComment } from '../transaction-syntax';

/** Reads a file line by line. */
export interface LineFormat {
  read(text: string, place: Place): Transaction[];
  finish?(now: string, problems: Problems): Transaction[];
}

const secondsIn = { s: '1', m: '60', h: '3600', d: '86400', w: '604800', mo: '2592000', y: '31536000' };
const hoursStyle = { side: 'suffix', spaced: false, precision: 2, decimalMark: '.' } as const;

export function timeclock(context: Context): LineFormat {
  const timelog = new Timelog(context);
  const sessions: Session[] = [];
  /** The last `O` that came while a session was open, and no `o` after it. */
  let passedOver: Place | undefined;
  const spell = (session: Session): Transaction => {
    const description =
      session.description ||
      `${session.in.slice(11, 16)}-${session.out.slice(11, 16).replace(/^00:00$/, session.out > session.in ? '23:59' : '00:00')}`;
    const quantity = round(divide(String(session.seconds), secondsIn.h), 2);
    const posting = { account: session.account, amount: { quantity, commodity: 'h' } };
    return transactionOf({ ...session, description, date: session.in.slice(0, 10) }, [posting], context);
  };
  return {
    read(text, place) {
      if (/^\s+;/.test(text)) timelog.addNote(text.trim().slice(1).trim(), place.line);
      if (/^O\s/.test(text) && timelog.isOpen) passedOver ??= place;
      if (/^\s*([#;*]|$)|^[bhO]\s/.test(text)) return [];
      for (const session of timelog.read(text, place)) sessions.push(session);
      if (!timelog.isOpen) passedOver = undefined;
      return [];
    },
    finish(now, problems) {
      const cause = 'hledger passes over "O", which would leave this session open until now; write "o"';
      if (passedOver !== undefined) problems.add(new InputError(cause), passedOver);
      const stillOpen = passedOver === undefined ? timelog.finish(now) : [];
      return [...sessions, ...stillOpen].sort((a, b) => a.line - b.line).map(spell);
    },
  };
}

export function timedot(context: Context): LineFormat {
  let day: { date: string; description: string; note?: string } | undefined;
  return {
    read(written, place) {
      const [text, note] = splitComment(written.replace(/^\*+\s+/, '').trim(), /;/);
      const [, date, description = ''] = /^((?:\d{4}[-/.])?\d\d?[-/.]\d\d?)(?:\s+(.*))?$/.exec(text) ?? [];
      if (date !== undefined) day = { date: context.date(date), description, note };
      if (date !== undefined || /^(#|\**$)/.test(text) || (day === undefined && written.startsWith('*')))
        return [];
      if (day === undefined) throw new InputError('a timedot file starts with a date');
      const [name = '', quantity = ''] = text.split(/(?:\t| {2})\s*(.*)/);
      const postings = spellsOf(quantity, context.accounts.resolve(name));
      const ownDate = note === undefined ? undefined : scanComment(note, 'hledger').date;
      for (const posting of ownDate === undefined ? [] : postings)
        posting.date = context.date(ownDate ?? '', dateParts(day.date)[0]);
      const notes = [day.note, note].filter(Boolean).join('\n');
      return [transactionOf({ ...place, ...day, note: notes }, postings, context)];
    },
  };
}

/** Letters count as dots do, and each letter has a posting of its own, with the tag `t`. */
function spellsOf(text: string, account: string): PostingDraft[] {
  const postingOf = (time: string): PostingDraft => ({
    account,
    amount: { quantity: hoursOf(time), commodity: '' },
  });
  if (!/^\p{L}[\p{L} ]*$/u.test(text)) return [postingOf(text)];
  const counts = new Map<string, number>();
  for (const letter of [...text.replaceAll(' ', '')].sort())
    counts.set(letter, (counts.get(letter) ?? 0) + 1);
  return [...counts].map(([letter, count]) => ({
    ...postingOf('.'.repeat(count)),
    note: `t:${letter}`,
    tags: { t: letter },
  }));
}

/** A dot is a quarter of an hour. */
function hoursOf(text: string): Quantity {
  if (/^[. ]*$/.test(text)) return withPlaces(multiply(String(text.replaceAll(' ', '').length), '0.25'), 2);
  const [, number, unit = 'h'] = /^(\d{0,20}[.,]?\d{1,20})\s*(s|mo|m|h|d|w|y)?$/.exec(text) ?? [];
  if (number === undefined)
    throw new InputError(`${quoted(text)} is not dots, letters or a time such as 1.5 or 90m`);
  const seconds = multiply(`0${number.replace(',', '.')}`, secondsIn[unit as keyof typeof secondsIn]);
  return withPlaces(round(divide(seconds, secondsIn.h), 20), 2);
}

function transactionOf(
  { file, line, date, description, note }: Place & Pick<EntryDraft, 'date' | 'description' | 'note'>,
  spells: PostingDraft[],
  context: Context,
): Transaction {
  context.commodities.learn(spells[0]?.amount?.commodity ?? '', hoursStyle, 'posting');
  const postings = spells.map((posting): PostingDraft => ({ ...posting, kind: 'virtual' }));
  const draft: EntryDraft = { date, description, status: 'cleared', postings };
  for (const text of note ? note.split('\n') : [])
    annotate(draft, ` ${text}`, scanComment(text, 'hledger').tags);
  return { file, line, lastLine: line, draft, postingLines: [line] };
}
