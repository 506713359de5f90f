import type {
  Blueprint,
  ChartFile,
  DraftAction,
  OpeningBalances,
  Patch,
  SubLedger,
  Unit,
} from '@counterfoil/ledger';
import type { StatementKind } from '@counterfoil/reports';
import { BookCalls, named } from './book-calls';
import { bytesOf, wholeText } from './transport';
import type * as Wire from './wire';

/** The part of a `BookClient` that is about charts, the accounting cycle and statements. */
export class CompanyClient extends BookCalls {
  loadChart(id: string, chart: ChartFile & { standard?: boolean }, key?: string): Promise<Wire.Created> {
    return this.write('PUT', named('charts', id), chart, key);
  }

  declareUnit(prefix: string, unit: Patch<Unit> = {}, key?: string): Promise<Wire.Created> {
    return this.write('PUT', named('units', prefix), unit, key);
  }

  declareSubLedger(id: string, subLedger: Patch<SubLedger> = {}, key?: string): Promise<Wire.Created> {
    return this.write('PUT', named('sub-ledgers', id), subLedger, key);
  }

  discardSubLedger(id: string, key?: string): Promise<Wire.Created> {
    return this.write('DELETE', named('sub-ledgers', id), {}, key);
  }

  addDraft(entry: Wire.EntryRequest, key?: string): Promise<Wire.Created> {
    return this.write('POST', '/drafts', entry, key);
  }

  editDraft(id: string, entry: Wire.EntryRequest, key?: string): Promise<Wire.Created> {
    return this.write('PUT', named('drafts', id), entry, key);
  }

  changeDraft(id: string, action: DraftAction, key?: string): Promise<Wire.Created> {
    return action === 'discard'
      ? this.write('DELETE', named('drafts', id), {}, key)
      : this.write('POST', `${named('drafts', id)}/${action}`, {}, key);
  }

  postOpening(opening: OpeningBalances, key?: string): Promise<Wire.Created> {
    return this.write('POST', '/opening-balances', opening, key);
  }

  lock(through: string, key?: string): Promise<Wire.Created> {
    return this.write('POST', '/locks', { through }, key);
  }

  closeYear(fiscalYear: number, key?: string): Promise<Wire.Created> {
    return this.write('POST', '/closes', { fiscalYear }, key);
  }

  reopen(reason: string, key?: string): Promise<Wire.Created> {
    return this.write('POST', '/reopenings', { reason }, key);
  }

  setBlueprint(name: string, blueprint: Blueprint, key?: string): Promise<Wire.Created> {
    return this.write('PUT', named('blueprints', name), blueprint, key);
  }

  commitBatch(batch: Wire.BlueprintBatch, key?: string): Promise<Wire.CreatedMany> {
    return this.write('POST', '/batches', batch, key);
  }

  previewBatch(batch: Wire.BlueprintBatch): Promise<Wire.BatchPreview> {
    return this.write('POST', '/batches/preview', batch, undefined);
  }

  company(moment?: Wire.MomentParameters): Promise<Wire.RecordsAnswer> {
    return this.read('/company', moment);
  }

  chart(id: string, moment?: Wire.MomentParameters): Promise<ChartFile> {
    return this.read(named('charts', id), moment);
  }

  statement(kind: StatementKind, parameters?: Wire.StatementParameters): Promise<Wire.StatementAnswer>;
  statement(kind: 'all' | 'year-pack', parameters?: Wire.StatementParameters): Promise<Wire.StatementsAnswer>;
  statement(kind: 'closing-balances', parameters?: Wire.StatementParameters): Promise<OpeningBalances>;
  statement(kind: string, parameters?: Wire.StatementParameters): Promise<unknown> {
    return this.read(named('statements', kind), parameters);
  }

  entriesBehind(kind: StatementKind, parameters: Wire.DrillParameters): Promise<Wire.DrillAnswer> {
    return this.read(`${named('statements', kind)}/entries`, parameters);
  }

  trend(parameters?: Wire.ScopeParameters): Promise<Wire.TrendAnswer> {
    return this.read('/trend', parameters);
  }

  /** `groupBy` is some of month, unit, activity and side, with commas between. */
  digest(parameters?: Wire.DigestParameters): Promise<Wire.DigestAnswer> {
    return this.read('/digest', parameters);
  }

  /** As text, json, csv, xlsx or pdf. */
  statementFile(
    kind: string,
    format: string,
    parameters?: Wire.StatementParameters,
  ): Promise<Uint8Array<ArrayBuffer>> {
    return bytesOf(
      this.connection,
      this.placed({ method: 'GET', path: named('statements', kind), parameters: { ...parameters, format } }),
    );
  }

  /** Any route that answers in JSON, by its path after the book's own. */
  async request(method: string, path: string, body?: object): Promise<unknown> {
    return JSON.parse(await wholeText(this.call({ method, path, body })));
  }

  /** Any route's answer as it was sent, such as a CSV or a PDF. */
  requestBytes(method: string, path: string, body?: object): Promise<Uint8Array<ArrayBuffer>> {
    return bytesOf(this.connection, this.placed({ method, path, body }));
  }
}
