import type * as Wire from './audit-wire';
import { BookCalls, named } from './book-calls';
import { bytePieces } from './transport';
import type { MomentParameters } from './wire';

export type * from './audit-wire';

export class AuditClient extends BookCalls {
  restatement(parameters: Wire.RestatementParameters): Promise<Wire.RestatementAnswer> {
    return this.read('/audit/restatement', parameters);
  }

  entryHistory(id: string, moment?: MomentParameters): Promise<Wire.HistoryAnswer> {
    return this.read(named('audit/entries', id), moment);
  }

  recordHistory(kind: string, id: string, moment?: MomentParameters): Promise<Wire.HistoryAnswer> {
    return this.read(named(`audit/records/${encodeURIComponent(kind)}`, id), moment);
  }

  exceptions(parameters?: Wire.ExceptionParameters): Promise<Wire.ExceptionsAnswer> {
    return this.read('/audit/exceptions', parameters);
  }

  /** A page of the log, newest first. */
  log(parameters?: Wire.NewestFirstParameters): Promise<Wire.LogAnswer> {
    return this.read('/audit/log', parameters);
  }

  /** What the event at a position changed, with each field before and after. */
  change(position: number): Promise<Wire.ChangeAnswer> {
    return this.read(`/audit/changes/${position}`);
  }

  sample(parameters?: Wire.SampleParameters): Promise<Wire.SampleAnswer> {
    return this.read('/audit/sample', parameters);
  }

  sampleCsv(parameters?: Wire.SampleParameters): AsyncIterable<string> {
    return this.call({ method: 'GET', path: '/audit/sample', parameters: { ...parameters, format: 'csv' } });
  }

  /** Without `limit`, the whole of it is held in memory. */
  generalLedger(parameters?: Wire.GeneralLedgerParameters): Promise<Wire.GeneralLedgerAnswer> {
    return this.read('/general-ledger', parameters);
  }

  /** The whole general ledger, in pieces. */
  generalLedgerFile(
    format: Wire.TableFormat,
    parameters?: Omit<Wire.GeneralLedgerParameters, 'limit' | 'cursor'>,
  ): AsyncIterable<Uint8Array<ArrayBuffer>> {
    const request = { method: 'GET', path: '/general-ledger', parameters: { ...parameters, format } };
    return bytePieces(this.connection, this.placed(request));
  }

  /** Has the server check one stretch of the chain. */
  chain(parameters?: Wire.ChainParameters): Promise<Wire.ChainAnswer> {
    return this.read('/audit/chain', parameters);
  }

  /** Has the server check the whole chain. */
  async checkChain(onProgress?: (answer: Wire.ChainAnswer) => void): Promise<Wire.ChainAnswer> {
    let answer = await this.chain();
    while (answer.state === 'unfinished') {
      onProgress?.(answer);
      answer = await this.chain({ after: answer.checkedUpTo });
    }
    return answer;
  }
}
