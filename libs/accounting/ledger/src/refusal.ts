import type { Amount } from '@counterfoil/money';
import type { BookEvent } from './events';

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
  | 'no_such_posting'
  | 'period_locked'
  | 'already_locked'
  | 'invalid_period'
  | 'close_out_of_order'
  | 'nothing_to_reopen'
  | 'closing_entry'
  | 'document_entry'
  | 'post_close_not_open'
  | 'post_close_account'
  | 'future_date'
  | 'fiscal_year_fixed'
  | 'strict_book_fixed'
  | 'currency_fixed'
  | 'no_chart'
  | 'default_chart'
  | 'mixed_charts'
  | 'invalid_account'
  | 'unknown_account'
  | 'account_locked'
  | 'account_inactive'
  | 'role_fixed'
  | 'virtual_posting'
  | 'foreign_amount'
  | 'no_currency'
  | 'unknown_unit'
  | 'unknown_sub_ledger'
  | 'sub_ledger_locked'
  | 'duplicate_external_id'
  | 'draft_not_found'
  | 'wrong_state';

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

export type Decision = { ok: true; events: BookEvent[] } | Refused;

export function within(place: string, { refusal }: Refused): Refused {
  return { ok: false, refusal: { ...refusal, field: refusal.field ? `${place}.${refusal.field}` : place } };
}
