import type { Refusal } from '@counterfoil/ledger';

export interface BusinessRefusal extends Omit<Refusal, 'code'> {
  code: string;
}

/** Carries a refusal out of a job. `decideJob` makes it a value again. */
export class Refusing extends Error {
  constructor(readonly refusal: BusinessRefusal) {
    super(refusal.detail);
  }
}

export function refuse(code: string, detail: string, field?: string): never {
  throw new Refusing(field === undefined ? { code, detail } : { code, detail, field });
}
