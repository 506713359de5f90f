/** Timelog lines: `i DATE TIME ACCOUNT  PAYEE` starts a session, and `o DATE TIME` ends it. */
import { addDays, isTimeOfDay, secondsOf, type IsoDate } from '@counterfoil/calendar';
import { InputError, quoted } from '@counterfoil/text';
import type { Context } from './context';
import type { Place } from './journal';
import { splitComment } from './transaction-syntax';

export interface Session extends Place {
  account: string;
  description: string;
  note?: string;
  isCleared: boolean;
  /** As YYYY-MM-DDTHH:MM:SS. */
  in: string;
  out: string;
  seconds: number;
}

type Open = Omit<Session, 'out' | 'seconds' | 'isCleared'>;

const sessionDaysMax = 3_660;
/** Each becomes an entry without a line of its own, so a small file could otherwise fill the memory. */
const wholeDaysMax = 36_600;

const openSessionsMax = 1_000;

const joined = (...notes: (string | undefined)[]): string | undefined =>
  notes.filter(Boolean).join('\n') || undefined;

export class Timelog {
  private readonly open: Open[] = [];
  private latest: { sessions: Open[]; line: number } | undefined;
  private wholeDays = 0;

  constructor(private readonly context: Context) {}

  /** Returns the sessions that the line ends. */
  read(text: string, place: Place): Session[] {
    const [, code, day = '', clock = '', rest = ''] =
      /^(.)\s+(\S+)\s+(\d[\d:]*)(?:[-+]\d{4})?\s*(.*)$/.exec(text) ?? [];
    const time = clock.length === 5 ? `${clock}:00` : clock;
    if (code === undefined || !'iIoO'.includes(code) || !isTimeOfDay(time))
      throw new InputError('a timelog line is written as i DATE HH:MM:SS ACCOUNT');
    const moment = `${this.date(day)}T${time}`;
    const isLedger = this.context.dialect === 'ledger';
    const [content, note] = splitComment(rest, isLedger ? /(?:^|\t|\s\s);/ : /;/);
    const [name = '', description = ''] = content.split(/(?:\t| {2})\s*(.*)/);
    if (code === 'i' || code === 'I') {
      const account =
        name === '' && this.context.settings.isForReport ? '' : this.context.accounts.resolve(name || '?');
      if (this.open.some((session) => session.account === account))
        throw new InputError(`${quoted(account)} is already checked in`);
      if (this.open.length === openSessionsMax)
        throw new InputError(`at most ${openSessionsMax} sessions may be open at once`);
      const session = { ...place, account, description, note, in: moment };
      this.open.push(session);
      this.latest = { sessions: [session], line: place.line };
      return [];
    }
    const index =
      this.open.length === 1 || (name === '' && !isLedger)
        ? this.open.length - 1
        : this.open.findIndex(
            ({ account }) => name !== '' && account === this.context.accounts.resolve(name),
          );
    const [session] = index < 0 ? [] : this.open.splice(index, 1);
    if (session === undefined) throw new InputError('this check-out matches no check-in');
    const sessions = this.close(
      {
        ...session,
        description: session.description || (isLedger ? description : ''),
        note: isLedger ? (session.note ?? note) : joined(session.note, note),
      },
      moment,
      code === 'O',
    );
    this.latest = { sessions, line: place.line };
    return sessions;
  }

  get isOpen(): boolean {
    return this.open.length > 0;
  }

  /** An indented comment belongs to the check-in or check-out just above it. */
  addNote(text: string, line: number): void {
    if (this.latest?.line !== line - 1) return;
    this.latest.line = line;
    for (const session of this.latest.sessions) session.note = joined(session.note, text);
  }

  /** Sessions still open run until now. */
  finish(now: string): Session[] {
    return this.open
      .splice(0)
      .flatMap((session) => this.close(session, now < session.in ? session.in : now, false));
  }

  private close(session: Open, out: string, isCleared: boolean): Session[] {
    if (out < session.in) throw new InputError('this check-out comes before its check-in');
    const secondsAt = (moment: string): number => secondsOf(moment.slice(0, 10), moment.slice(11));
    const part = (from: string, to: string): Session => ({
      ...session,
      in: from,
      out: to,
      isCleared,
      seconds: secondsAt(to) - secondsAt(from),
    });
    if (!this.context.settings.breaksDays && this.context.dialect === 'ledger')
      return [part(session.in, out)];
    const parts: Session[] = [];
    for (let from = session.in; parts.length === 0 || from < out;) {
      if (parts.length === sessionDaysMax)
        throw new InputError(`a session may last at most ${sessionDaysMax} days`);
      if (parts.length > 1 && ++this.wholeDays > wholeDaysMax)
        throw new InputError(`the sessions of a timelog may span at most ${wholeDaysMax} whole days`);
      const midnight = `${addDays(from.slice(0, 10), 1)}T00:00:00`;
      parts.push(part(from, midnight < out ? midnight : out));
      from = midnight;
    }
    return parts;
  }

  /** Old timelogs put the month first. */
  private date(text: string): IsoDate {
    return this.context.date(text.replace(/^(\d\d)\/(\d\d)\/(\d{4})$/, '$3/$1/$2'));
  }
}
