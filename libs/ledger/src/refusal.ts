import type { Amount } from '@counterfoil/money';

export type RefusalCode =
  | 'book_not_found'
  | 'entry_not_found'
  | 'budget_not_found'
  | 'too_few_postings'
  | 'amount_missing'
  | 'invalid_price'
  | 'unbalanced'
  | 'assertion_failed'
  | 'below_floor'
  | 'already_reversed'
  | 'reversal_of_reversal'
  | 'reversal_before_entry'
  | 'no_such_posting';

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

export function refuse(code: RefusalCode, detail: string, field?: string): Refused {
  return { ok: false, refusal: field === undefined ? { code, detail } : { code, detail, field } };
}
