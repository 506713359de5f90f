import type { Refusal, RefusalCode } from '@counterfoil/ledger';
import { Problem } from '@counterfoil/service-kit';

const statuses: Partial<Record<RefusalCode, number>> = {
  book_not_found: 404,
  entry_not_found: 404,
  budget_not_found: 404,
  draft_not_found: 404,
  already_reversed: 409,
  wrong_state: 409,
};

export function problemOf({ code, detail, ...extras }: Refusal): Problem {
  return new Problem(
    statuses[code] ?? 422,
    code,
    extras.field === undefined ? detail : `${extras.field}: ${detail}`,
    extras,
  );
}
