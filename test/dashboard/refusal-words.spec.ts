import { faultOfProblem, messageOfFault } from '../../apps/dashboard/src/data/failures';

it.each([
  [
    'exceeds_funds',
    'allocations[0].amount',
    'only 5.00 USD is left to apply',
    'Document 1, amount: Only 5.00 USD is left to apply',
  ],
  ['invalid_request', 'entry.postings[1].amount', 'it is required', 'Line 2, amount: This must be filled in'],
  [
    'totals_mismatch',
    'tax',
    'it is more than rounding; set force if it is right',
    'Tax: It is more than rounding',
  ],
  [
    'wrong_state',
    undefined,
    'the line statement-line-22-3 is imported, and "map" needs it pending or ready',
    'The line is imported now, so this cannot be done. Someone may just have changed it',
  ],
  [
    'wrong_state',
    undefined,
    'the invoice invoice-12 is in-review, and "edit" needs it draft; now it takes return, cancel',
    'The invoice is in review now, so this cannot be done. Someone may just have changed it',
  ],
  [
    'invalid_journal',
    undefined,
    'home.journal:1: 2019-03-01 postings',
    'Home.journal:1: 2019-03-01 postings',
  ],
])('words %s at %s for a person', (code, field, cause, expected) => {
  const detail = field ? `${field}: ${cause}` : cause;
  expect(messageOfFault(faultOfProblem({ code, field, detail }))).toBe(expected);
});
