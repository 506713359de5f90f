/** A book, for the browser. The server makes each screen's rows, so the book is never fetched whole. */
import { setTimeout as sleep } from 'node:timers/promises';
import { localDateOf, type IsoDate } from '@counterfoil/calendar';
import type { BookClient } from '@counterfoil/client';
import { hledgerArguments, type HledgerCommandLine } from '@counterfoil/dialects';
import type { ScreenRows } from '@counterfoil/dialects/ui';
import { UserError } from '@counterfoil/runtime';
import { connectTo, whenProjected } from '../remote';
import { explain, type Source } from './source';

const reconnectMs = 1_000;
/** The stream has a heartbeat well within this. */
const silenceMsMax = 45_000;

export class BookOnServer implements Source {
  readonly name: string;
  readonly explain = explain;
  private readonly client: BookClient;
  private position = 0;
  private timeZone: string | undefined;

  constructor(
    book: string,
    private readonly asOf: string | undefined,
  ) {
    this.name = asOf === undefined ? book : `${book} as of ${asOf}`;
    this.client = connectTo(book);
  }

  /** The user's day, unless the book has a time zone. */
  today(): IsoDate {
    const { timeZone } = this;
    return timeZone === undefined
      ? localDateOf(new Date())
      : new Date().toLocaleDateString('sv', { timeZone });
  }

  async reload(): Promise<void> {
    ({ position: this.position, timeZone: this.timeZone } = await whenProjected(this.client, 'latest'));
  }

  rows(line: HledgerCommandLine, account?: string): Promise<ScreenRows> {
    return this.client.callRoute('GET /hledger-ui', {
      query: { arg: hledgerArguments(line), account, asOf: this.asOf ?? this.position, today: this.today() },
    });
  }

  follow(onChange: () => void): void {
    if (this.asOf === undefined) void this.listen(onChange);
  }

  /** When the stream breaks, a reload shows what is wrong, and the next connection mends it. */
  private async listen(onChange: () => void): Promise<never> {
    let [isFirst, day] = [true, this.today()];
    for (; ; isFirst = false) {
      const stream = new AbortController();
      const silence = setTimeout(() => stream.abort(), silenceMsMax);
      const onSign = (): void => {
        silence.refresh();
        if (day !== this.today()) onChange();
        day = this.today();
      };
      let wasConnected = false;
      try {
        for await (const position of this.client.watchPosition({ signal: stream.signal, onSign })) {
          if (position !== this.position || !(isFirst || wasConnected)) onChange();
          wasConnected = true;
        }
      } catch {
        // The reload meets the same failure, and shows it.
      }
      clearTimeout(silence);
      onChange();
      await sleep(reconnectMs);
    }
  }

  commandFor(): never {
    throw new UserError('that key works on files; to add to a book, use counterfoil import or the API');
  }

  takeWarning(): undefined {
    return undefined;
  }
}
