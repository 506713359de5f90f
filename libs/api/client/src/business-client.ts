import type {
  AgingParameters,
  DayParameters,
  OrderBillBody,
  EInvoiceFormat,
  PaperParameters,
  RemainsParameters,
  TaxParameters,
  TurnoverParameters,
} from '@counterfoil/contract';
import { BookCalls, named } from './book-calls';
import type * as Wire from './business-wire';
import type { BusinessAnswers as Answers, ListName, Lists, RecordOf } from './business-wire';
import type { Accepted, InboxMessage, OpaqueMessage, PublishedMessage } from './inbox-wire';
import { bytesOf } from './transport';
import type { Positioned } from './wire';

export type * from './business-wire';
export type * from './inbox-wire';

export type Saved<List extends ListName> = Promise<RecordOf<List> & Positioned>;

/** Parties, items, documents and stock. A record is named by its id or its number. */
export class BusinessClient extends BookCalls {
  create<List extends ListName>(list: List, input: Lists[List]['input'], key?: string): Saved<List> {
    return this.write('POST', `/${list}`, input, key);
  }

  /** Changes a draft, or adds or changes master data under an id of your own. */
  put<List extends ListName>(list: List, id: string, input: Lists[List]['input'], key?: string): Saved<List> {
    return this.write('PUT', named(list, id), input, key);
  }

  act<List extends ListName, Action extends keyof Lists[List]['actions'] & string>(
    list: List,
    id: string,
    action: Action,
    input?: Lists[List]['actions'][Action],
    key?: string,
  ): Saved<List> {
    return this.write('POST', `${named(list, id)}/${action}`, input ?? {}, key);
  }

  billOrder(id: string, input: OrderBillBody = {}, key?: string): Saved<'bills'> {
    return this.write('POST', `${named('orders', id)}/bill`, input, key);
  }

  /** Its `source` with its `id` is the idempotency key. */
  publish<Data>(message: OpaqueMessage<Data>): Promise<Accepted>;
  publish<Type extends string = string>(message: PublishedMessage<Type>): Promise<Accepted>;
  publish(message: InboxMessage): Promise<Accepted> {
    return this.write('POST', '/inbox', { specversion: '1.0', ...message }, undefined);
  }

  list<List extends ListName>(
    list: List,
    parameters?: Wire.ListParameters,
  ): Promise<Wire.RecordPage<RecordOf<List>>> {
    return this.read(`/${list}`, parameters);
  }

  get<List extends ListName>(list: List, id: string, moment?: Wire.AtMoment): Saved<List> {
    return this.read(named(list, id), moment);
  }

  pdf(
    list: 'invoices' | 'bills' | 'credit-notes',
    id: string,
    parameters?: Omit<PaperParameters, 'format'>,
  ): Promise<Uint8Array> {
    return bytesOf(
      this.connection,
      this.placed({ method: 'GET', path: named(list, id), parameters: { ...parameters, format: 'pdf' } }),
    );
  }

  /** XML, or for `factur-x` a PDF with the XML in it. */
  eInvoice(
    list: 'invoices' | 'credit-notes',
    id: string,
    format: EInvoiceFormat,
    parameters?: Omit<PaperParameters, 'format'>,
  ): Promise<Uint8Array> {
    return bytesOf(
      this.connection,
      this.placed({ method: 'GET', path: named(list, id), parameters: { ...parameters, format } }),
    );
  }

  aging(parameters?: Omit<AgingParameters, 'format'>): Promise<Answers['aging']> {
    return this.read('/aging', parameters);
  }

  agingFile(
    format: 'csv' | 'xlsx' | 'pdf',
    parameters?: Omit<AgingParameters, 'format'>,
  ): Promise<Uint8Array<ArrayBuffer>> {
    return bytesOf(
      this.connection,
      this.placed({ method: 'GET', path: '/aging', parameters: { ...parameters, format } }),
    );
  }

  statement(
    list: 'customers' | 'vendors',
    id: string,
    parameters?: Wire.InPeriod,
  ): Promise<Answers['statement']> {
    return this.read(`${named(list, id)}/statement`, parameters);
  }

  tax(parameters?: Omit<TaxParameters, 'format'>): Promise<Answers['tax']> {
    return this.read('/tax', parameters);
  }

  taxFile(
    format: 'csv' | 'xlsx' | 'pdf',
    parameters?: Omit<TaxParameters, 'format'>,
  ): Promise<Uint8Array<ArrayBuffer>> {
    return bytesOf(
      this.connection,
      this.placed({ method: 'GET', path: '/tax', parameters: { ...parameters, format } }),
    );
  }

  contractSummary(id: string, moment?: Wire.AtMoment): Promise<Answers['contract']> {
    return this.read(`${named('estimates', id)}/summary`, moment);
  }

  stock(parameters?: DayParameters): Promise<Answers['stock']> {
    return this.read('/stock', parameters);
  }

  remains(parameters?: RemainsParameters): Promise<Answers['remains']> {
    return this.read('/stock/remains', parameters);
  }

  turnover(parameters?: TurnoverParameters): Promise<Answers['turnover']> {
    return this.read('/stock/turnover', parameters);
  }

  pipeline(moment?: Wire.AtMoment): Promise<Answers['pipeline']> {
    return this.read('/stock/pipeline', moment);
  }

  stockReconciliation(parameters?: DayParameters): Promise<Answers['reconciliation']> {
    return this.read('/stock/reconciliation', parameters);
  }

  refusedMessages(): Promise<Answers['refused']> {
    return this.read('/inbox/refused');
  }
}
