import { refusalCategories, type Refusal, type RefusalCategory } from '@counterfoil/ledger';
import { Problem } from '@counterfoil/service-kit';

const statuses: Record<RefusalCategory, number> = {
  malformed: 400,
  'not-found': 404,
  conflict: 409,
  rule: 422,
};

export function problemOf({ code, detail, ...extras }: Refusal): Problem {
  return new Problem(
    statuses[refusalCategories[code]],
    code,
    extras.field === undefined ? detail : `${extras.field}: ${detail}`,
    extras,
  );
}
