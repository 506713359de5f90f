import type { Method } from '@counterfoil/ledger';

/** `used` are the methods of a book's invoices and bills, and `chosen` is the book's own. */
export function mixedMethodsWarning(used: Iterable<Method>, chosen: Method | undefined): string | undefined {
  const methods = new Set(used);
  if (methods.size > 1)
    return (
      'This book mixes methods: some invoices or bills are under accrual, and others under the cash method.' +
      (chosen === undefined ? " Set the book's method, so that new documents get the same one." : '')
    );
  const [only] = methods;
  return only === undefined || chosen === undefined || only === chosen
    ? undefined
    : `This book mixes methods: its method is ${chosen}, and it has invoices or bills under ${only}.`;
}
