import type { ImportProgressLine } from '@counterfoil/contract';
import type { AccountAttributes, BookSettings, Patch, StatusChange } from '@counterfoil/ledger';
import type { Price } from '@counterfoil/money';
import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { AccessClient } from './access-client';
import { AttachmentsClient } from './attachments-client';
import { AuditClient } from './audit-client';
import { BankClient } from './bank-client';
import { BusinessClient } from './business-client';
import { CompanyClient } from './company-client';
import { ConnectionError, ProblemError } from './errors';
import { HoldsClient } from './holds-client';
import { call, linesOf, wholeText, type Connection } from './transport';
import type * as Wire from './wire';

export type { Connection };

export interface BalanceEvent extends Wire.BalanceAnswer {
  event: 'snapshot' | 'changes';
}

/** One book on a server. Every write takes an optional idempotency key last. */
export class BookClient extends CompanyClient {
  readonly business = new BusinessClient(this.connection, this.book);
  readonly bank = new BankClient(this.connection, this.book);
  readonly holds = new HoldsClient(this.connection, this.book);
  readonly audit = new AuditClient(this.connection, this.book);
  readonly attachments = new AttachmentsClient(this.connection, this.book);
  readonly access = new AccessClient(this.connection, this.book);

  open(settings: Patch<BookSettings> = {}, key?: string): Promise<Wire.Positioned> {
    return this.write('PUT', '', settings, key);
  }

  declareAccount(
    account: string,
    attributes: Patch<AccountAttributes>,
    key?: string,
  ): Promise<Wire.Positioned> {
    return this.write('PUT', `/accounts/${encodeURIComponent(account)}`, attributes, key);
  }

  post(entry: Wire.EntryRequest, key?: string): Promise<Wire.Created> {
    return this.write('POST', '/entries', entry, key);
  }

  postBatch(entries: Wire.EntryRequest[], key?: string): Promise<Wire.CreatedMany> {
    return this.write('POST', '/entries/batch', { entries }, key);
  }

  reverse(id: string, reversal: Wire.ReversalRequest = {}, key?: string): Promise<Wire.Created> {
    return this.write('POST', `/entries/${encodeURIComponent(id)}/reversal`, reversal, key);
  }

  changeStatus(id: string, change: StatusChange, key?: string): Promise<Wire.Positioned> {
    return this.write('POST', `/entries/${encodeURIComponent(id)}/status`, change, key);
  }

  recordPrice(price: Price, key?: string): Promise<Wire.Created> {
    return this.write('POST', '/prices', price, key);
  }

  setBudget(budget: Wire.BudgetRequest, key?: string): Promise<Wire.Created> {
    return this.write('POST', '/budgets', budget, key);
  }

  withdrawBudget(id: string, key?: string): Promise<Wire.Positioned> {
    return this.write('DELETE', `/budgets/${encodeURIComponent(id)}`, {}, key);
  }

  /** What `importJournal` would answer or refuse. Nothing is written. */
  previewJournal(request: Wire.ImportRequest): Promise<Wire.ImportAnswer> {
    return this.write('POST', '/imports/preview', request, undefined);
  }

  async importJournal(
    request: Wire.ImportRequest,
    onProgress?: (done: number, total: number) => void,
  ): Promise<Wire.ImportAnswer> {
    const headers = { accept: 'application/x-ndjson' };
    for await (const line of linesOf(
      this.call({ method: 'POST', path: '/imports', body: request, headers }),
    )) {
      const { progress, result, problem } = JSON.parse(line) as ImportProgressLine;
      if (result !== undefined) return result;
      if (problem !== undefined) throw new ProblemError(problem);
      if (progress !== undefined) onProgress?.(progress.done, progress.total);
    }
    throw new ConnectionError('the server stopped during the import');
  }

  settings(moment?: Wire.MomentParameters): Promise<Wire.BookAnswer> {
    return this.read('', moment);
  }

  accounts(moment?: Wire.MomentParameters): Promise<Wire.AccountsAnswer> {
    return this.read('/accounts', moment);
  }

  budgets(moment?: Wire.MomentParameters): Promise<Wire.BudgetsAnswer> {
    return this.read('/budgets', moment);
  }

  entry(id: string, moment?: Wire.MomentParameters): Promise<Wire.EntryAnswer> {
    return this.read(`/entries/${encodeURIComponent(id)}`, moment);
  }

  balance(parameters?: Wire.BalanceParameters): Promise<Wire.BalanceAnswer> {
    return this.read('/balance', parameters);
  }

  register(parameters?: Wire.RegisterParameters): Promise<Wire.RegisterAnswer> {
    return this.read('/register', parameters);
  }

  budget(parameters?: Wire.ReportParameters): Promise<Wire.BudgetAnswer> {
    return this.read('/budget', parameters);
  }

  prices(parameters?: Wire.PriceParameters): Promise<Wire.PricesAnswer> {
    return this.read('/prices', parameters);
  }

  /** A whole report as CSV, in pieces. */
  csv(
    report: 'balance' | 'register' | 'budget',
    parameters?: Omit<Wire.BalanceParameters, 'empty'>,
  ): AsyncIterable<string> {
    return this.call({ method: 'GET', path: `/${report}`, parameters: { ...parameters, format: 'csv' } });
  }

  /** A dialect's command line, as text in pieces. */
  run(dialect: string, args: string[], moment?: Wire.RunParameters): AsyncIterable<string> {
    return this.call({ method: 'GET', path: '/run', parameters: { dialect, arg: args, ...moment } });
  }

  journal(moment?: Wire.MomentParameters): AsyncIterable<string> {
    return this.call({ method: 'GET', path: '/journal', parameters: moment });
  }

  /** The log as JSON Lines, in pieces that need not end with a line. */
  events(parameters?: Wire.EventParameters): AsyncIterable<string> {
    return this.call({ method: 'GET', path: '/events', parameters });
  }

  /** Live balances, until the stream ends. To resume, pass the last position as `after`. */
  async *watchBalance(
    parameters: Wire.StreamParameters = {},
    { after, signal }: { after?: number; signal?: AbortSignal } = {},
  ): AsyncIterable<BalanceEvent> {
    const headers = after === undefined ? undefined : { 'last-event-id': String(after) };
    const stream = this.call({ method: 'GET', path: '/balance/stream', parameters, headers, signal });
    for await (const { event, data } of messagesOf(stream))
      yield { event, ...JSON.parse(data) } as BalanceEvent;
  }

  /** The position that reports have reached, at once and after every write, until the stream ends. `onSign` hears heartbeats too. */
  async *watchPosition({
    signal,
    onSign,
  }: { signal?: AbortSignal; onSign?: () => void } = {}): AsyncIterable<number> {
    for await (const { data } of messagesOf(
      this.call({ method: 'GET', path: '/position/stream', signal }),
      onSign,
    ))
      yield (JSON.parse(data) as Wire.Positioned).position;
  }
}

export async function listBooks(connection: Connection): Promise<Wire.BooksAnswer> {
  return JSON.parse(
    await wholeText(call(connection, { method: 'GET', path: '/v1/books' })),
  ) as Wire.BooksAnswer;
}

async function* messagesOf(
  stream: AsyncIterable<string>,
  onPiece?: () => void,
): AsyncIterable<EventSourceMessage> {
  const messages: EventSourceMessage[] = [];
  const parser = createParser({ onEvent: (message) => messages.push(message) });
  for await (const piece of stream) {
    onPiece?.();
    parser.feed(piece);
    yield* messages.splice(0);
  }
}
