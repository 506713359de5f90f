/**
 * Every rule turns a command down by calling `refuse`, which throws. The entry points (`decide`, `decideJob`
 * and `completePostings`) catch that with `attempt`, so their callers get a refusal as a value.
 */
import type { Amount } from '@counterfoil/money';
import type { RefusalCode } from './refusal-codes';

/** Why a command was turned down, in terms that tell the caller what to fix. */
export interface Refusal {
  code: RefusalCode;
  detail: string;
  /** The path of the offending part of the command, such as `entries[3].postings[0]`. */
  field?: string;
  /** What an unbalanced entry's postings sum to. */
  residual?: Amount[];
}

export interface Refused {
  ok: false;
  refusal: Refusal;
}

export class RefusalError extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.detail);
  }
}

export function refuse(
  code: RefusalCode,
  detail: string,
  field?: string,
  more?: Pick<Refusal, 'residual'>,
): never {
  throw new RefusalError(field === undefined ? { code, detail, ...more } : { code, detail, field, ...more });
}

/** What the rule returns, or why it refused. Any other error is a fault, and is thrown on. */
export function attempt<Result>(rule: () => Result): { ok: true; result: Result } | Refused {
  try {
    return { ok: true, result: rule() };
  } catch (error) {
    if (error instanceof RefusalError) return { ok: false, refusal: error.refusal };
    throw error;
  }
}

/** Runs a rule, and changes what its refusal says, if it refuses. */
export function rewording<Result>(rule: () => Result, reword: (refusal: Refusal) => Refusal): Result {
  try {
    return rule();
  } catch (error) {
    throw error instanceof RefusalError ? new RefusalError(reword(error.refusal)) : error;
  }
}

/** Runs a rule on one member of a list, so that a refusal names its place: `entries[3].date`. */
export function within<Result>(list: string, index: number, rule: () => Result): Result {
  return rewording(rule, (refusal) => ({
    ...refusal,
    field: `${list}[${index}]${refusal.field ? `.${refusal.field}` : ''}`,
  }));
}
