import type { Patch } from '@counterfoil/ledger';
import type * as Bank from './bank-wire';
import { BookCalls, named } from './book-calls';

export type * from './bank-wire';

const bytesPerPiece = 3 * 8_192;

/** Works in a browser too, which has no Buffer. */
function base64Of(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += bytesPerPiece)
    text += btoa(
      Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + bytesPerPiece)) as string,
    );
  return text;
}

function uploadOf({ content, ...rest }: Bank.FileUpload): object {
  return typeof content === 'string' ? { ...rest, text: content } : { ...rest, base64: base64Of(content) };
}

/** Bank statements: staging, matching, importing and reconciling them. */
export class BankClient extends BookCalls {
  /** Says what a file is and holds. Nothing is recorded, and the book need not exist. */
  previewFile(file: Bank.FileUpload): Promise<Bank.FilePreview> {
    return this.write('POST', '/import-jobs/preview', uploadOf(file), undefined);
  }

  stage(file: Bank.StatementUpload, key?: string): Promise<Bank.StagedAnswer> {
    return this.write('POST', '/import-jobs', uploadOf(file), key);
  }

  /** Does something to every line of a job that it suits. `lastRun` says what came of it. */
  runJob(
    id: string,
    action: Bank.JobAction,
    terms: Bank.JobRunRequest = {},
    key?: string,
  ): Promise<Bank.ImportJobAnswer> {
    return this.write('POST', `${named('import-jobs', id)}/${action}`, terms, key);
  }

  mapLine(id: string, mapping: Bank.MapRequest, key?: string): Promise<Bank.StatementLineAnswer> {
    return this.act(id, 'map', mapping, key);
  }

  splitLine(id: string, split: Bank.SplitRequest, key?: string): Promise<Bank.StatementLineAnswer> {
    return this.act(id, 'split', split, key);
  }

  importLine(id: string, terms: Bank.ImportTerms = {}, key?: string): Promise<Bank.StatementLineAnswer> {
    return this.act(id, 'import', terms, key);
  }

  matchLine(
    id: string,
    { postings, days }: Bank.MatchRequest,
    key?: string,
  ): Promise<Bank.StatementLineAnswer> {
    return this.act(
      id,
      'match',
      { postings: postings.map(({ entry, posting }) => ({ entry, posting })), days },
      key,
    );
  }

  applyLine(id: string, terms: Bank.ApplyTerms, key?: string): Promise<Bank.StatementLineAnswer> {
    return this.act(id, 'apply', terms, key);
  }

  ignoreLine(id: string, reason?: string, key?: string): Promise<Bank.StatementLineAnswer> {
    return this.act(id, 'ignore', { reason }, key);
  }

  undoLine(id: string, key?: string): Promise<Bank.StatementLineAnswer> {
    return this.act(id, 'undo', {}, key);
  }

  /** `inactive` retires it. */
  saveRule(
    id: string,
    rule: Patch<Omit<Bank.ImportRule, 'id'>>,
    key?: string,
  ): Promise<Bank.ImportRuleAnswer> {
    return this.write('PUT', named('import-rules', id), rule, key);
  }

  rules(parameters?: Bank.BankListParameters): Promise<Bank.BankPage<Bank.ImportRule>> {
    return this.read('/import-rules', parameters);
  }

  /** Newest first. */
  jobs(parameters?: Bank.BankListParameters): Promise<Bank.BankPage<Bank.ImportJob>> {
    return this.read('/import-jobs', parameters);
  }

  job(id: string, moment?: Bank.BankMoment): Promise<Bank.ImportJobAnswer> {
    return this.read(named('import-jobs', id), moment);
  }

  lines(parameters?: Bank.LineParameters): Promise<Bank.BankPage<Bank.StatementLine>> {
    return this.read('/statement-lines', parameters);
  }

  line(id: string, moment?: Bank.BankMoment): Promise<Bank.StatementLineAnswer> {
    return this.read(named('statement-lines', id), moment);
  }

  candidates(id: string, parameters?: Bank.CandidateParameters): Promise<Bank.LineCandidates> {
    return this.read(`${named('statement-lines', id)}/candidates`, parameters);
  }

  reconciliation(
    bankAccount: string,
    parameters?: Bank.ReconciliationParameters,
  ): Promise<Bank.BankReconciliationAnswer> {
    return this.read(`${named('bank-accounts', bankAccount)}/reconciliation`, parameters);
  }

  private act(
    id: string,
    action: string,
    body: object,
    key: string | undefined,
  ): Promise<Bank.StatementLineAnswer> {
    return this.write('POST', `${named('statement-lines', id)}/${action}`, body, key);
  }
}
