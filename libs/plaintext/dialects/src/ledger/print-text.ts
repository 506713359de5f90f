import {
  DateValue,
  displayAccount,
  holdingOf,
  noteAsWritten,
  type Display,
  type Holding,
} from '@counterfoil/expressions';
import { postingStatus, type Annotations, type Entry, type Posting, type Status } from '@counterfoil/ledger';
import { absolute, type Amount } from '@counterfoil/money';
import { alignRight, displayWidth, InputError } from '@counterfoil/text';
import { Report } from './report';
import type { Request } from './request';

const marks: Record<Status, string> = { unmarked: '', pending: '! ', cleared: '* ' };

export async function* printText(request: Request): AsyncIterable<string> {
  const isEquity = request.command === 'equity';
  const { file } = request.input;
  if (request.has('raw') && file === undefined)
    throw new InputError('--raw needs a journal file: a book does not keep its text');
  const report = await Report.open(request, { adjust: (spec) => isEquity && (spec.summary = 'equity') });
  const printer = new EntryPrinter(request, isEquity || request.has('generated'));
  yield* report.inGroups(async function* (selected) {
    const printed = new WeakSet<object>();
    let gap = '';
    for await (const page of report.listing.lines(selected)) {
      let text = '';
      for (const { entry, origin } of page) {
        if (printed.has(entry)) continue;
        printed.add(entry);
        const place =
          request.has('raw') && origin ? file?.source.journal.items[origin.position - 1] : undefined;
        text += gap + (place && file ? `${file.text.entryAt(place).text}\n` : printer.entry(entry));
        gap = '\n';
      }
      yield text;
    }
  });
}

/** Writes entries as they were meant to be read: amounts that were left out stay out. */
export class EntryPrinter {
  private readonly display: Display;
  private readonly columns: number;

  constructor(
    private readonly request: Request,
    private readonly showsGenerated: boolean,
  ) {
    this.display = request.environment.display;
    this.columns = request.has('wide') ? 132 : (request.number('columns') ?? 80);
  }

  /** `tags` are those that no note holds, and each gets a line. */
  entry(entry: Entry, tags: string[] = []): string {
    const { date, auxDate, status = 'unmarked', code, description } = entry;
    const dates = [date, ...(auxDate ? [auxDate] : [])]
      .map((day) => this.display.text(new DateValue(day)))
      .join('=');
    const heading = `${dates} ${marks[status]}${code === undefined ? '' : `(${code}) `}${description}`;
    // What stands for several commodities was written as one posting.
    const postings = entry.postings.filter((posting, index) => {
      const isRepeat =
        posting.amountInferred &&
        entry.postings.findIndex((other) => other.amountInferred && other.kind === posting.kind) < index;
      return this.showsGenerated || !(posting.generated || isRepeat);
    });
    const nameOf = (posting: Posting): string =>
      (status === 'unmarked' ? marks[postingStatus(entry, posting)] : '') + displayAccount(posting);
    const nameWidth = entry.postings.reduce(
      (widest, posting) => Math.max(widest, displayWidth(nameOf(posting))),
      this.request.number('account-width') ?? 36,
    );
    const lines = postings.map((posting) => {
      const name = nameOf(posting);
      const figures = this.figures(entry, posting, nameWidth - displayWidth(name));
      const used =
        posting.amountInferred && !this.showsGenerated
          ? nameWidth
          : Math.max(nameWidth, displayWidth(name + figures));
      return `    ${name}${figures}${this.note(posting, entry, 4 + used)}\n`;
    });
    return `${heading}${this.note(entry, entry, displayWidth(heading))}\n${tags.map((tag) => `    ; ${tag}\n`).join('')}${lines.join('')}`;
  }

  private figures(entry: Entry, posting: Posting, slack: number): string {
    if (posting.amountInferred && !this.showsGenerated) return '';
    const { price, totalPrice, offMarket, assertion, written } = posting;
    const [first, second, third] = entry.postings;
    const isPlain = (other: Posting | undefined): boolean =>
      other !== undefined &&
      !other.amountInferred &&
      [other.written?.amount, other.assertion, other.price, other.totalPrice].every((part) => !part);
    const isImplied =
      posting === second && !third && isPlain(first) && isPlain(second) && sameUnit(first, second);
    if (isImplied) return '';

    const holding: Holding = this.showsGenerated
      ? holdingOf({ entry, posting })
      : { ...posting.amount, lot: posting.lot };
    const width = this.request.number('amount-width') ?? 12;
    const amount =
      written?.amount === undefined
        ? this.display.justify(holding, { width, right: true })
        : alignRight(written.amount, width);
    const exact = (paid: Amount): string =>
      this.display.text({ ...paid, quantity: absolute(paid.quantity), unrounded: true });
    const sign = totalPrice ? '@@' : '@';
    const paid = totalPrice ?? price;
    const pricing = paid === undefined ? '' : ` ${offMarket ? `(${sign})` : sign} ${exact(paid)}`;
    const padding = ' '.repeat(Math.max(slack, 2 - (amount.length - amount.trimStart().length)));
    return (
      padding +
      amount +
      pricing +
      (assertion
        ? ` = ${this.display.text({ quantity: assertion.quantity, commodity: assertion.commodity })}`
        : '')
    );
  }

  private note(holder: Annotations, entry: Entry, usedWidth: number): string {
    // A journal's tags are in its notes, but those that came through the API are not.
    const isFromApi = this.request.input.file === undefined && entry.origin === undefined;
    const tags = Object.entries(isFromApi ? (holder.tags ?? {}) : {}).map(([name, value]) =>
      value === '' ? ` :${name}:` : ` ${name}: ${value}`,
    );
    const lines = [...(noteAsWritten(holder)?.split('\n') ?? []), ...tags];
    if (lines.length === 0) return '';
    const isBelow =
      holder.written?.noteBelow !== undefined || usedWidth + 3 + displayWidth(lines.join(' ')) > this.columns;
    return (isBelow ? '\n    ;' : '  ;') + lines.join('\n    ;');
  }
}

function sameUnit(first: Posting | undefined, second: Posting): boolean {
  return (
    first?.amount.commodity === second.amount.commodity &&
    JSON.stringify(first.lot) === JSON.stringify(second.lot)
  );
}
