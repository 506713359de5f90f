import type { BusinessRefusal } from '@counterfoil/records';
import { Problem } from '@counterfoil/service-kit';

const statuses: Record<string, number> = {
  book_not_found: 404,
  entry_not_found: 404,
  budget_not_found: 404,
  draft_not_found: 404,
  already_reversed: 409,
  wrong_state: 409,
  record_not_found: 404,
  duplicate_document: 409,
  duplicate_record: 409,
  invalid_request: 400,
};

export function problemOf({ code, detail, ...extras }: BusinessRefusal): Problem {
  return new Problem(
    statuses[code] ?? 422,
    code,
    extras.field === undefined ? detail : `${extras.field}: ${detail}`,
    extras,
  );
}
