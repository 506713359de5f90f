/**
 * Every result that a release gave and that is now different on purpose. Each also has a line in docs/upgrading.md.
 * The recordings themselves never change.
 *
 * A failing comparison names the step and the path, as in `sales/12 POST …: body.gross was "71.95" and is "71.96"`:
 *
 *   { release: '0.1.0', reason: 'Tax is rounded once for each code', now: { 'sales/12': { 'body.gross': '71.96' } } }
 *
 * A path may lead to a whole list or object, and `undefined` says that nothing is there any more.
 */
import { correctedHledger } from './corrected-hledger';
import { correctedStatements } from './corrected-statements';
import { correctedTax } from './corrected-tax';

export interface CorrectedResult {
  release: string;
  reason: string;
  /** By step and path, the right value. */
  now: Record<string, Record<string, unknown>>;
  /** The release's own data gives the recorded value still, as it does for an amount that was posted. */
  isOnlyForNewWrites?: boolean;
}

const balanceSheet = {
  body: [
    'Balance Sheet 2026-06-15',
    '',
    '               ||                         2026-06-15 ',
    '===============++====================================',
    ' Assets        ||                                    ',
    '---------------++------------------------------------',
    ' Assets:Bank   ||                      10144.400 USD ',
    ' Assets:Broker ||                            10 ACME ',
    ' Assets:Euro   ||                         100.00 EUR ',
    '---------------++------------------------------------',
    '               || 10 ACME, 100.00 EUR, 10144.400 USD ',
    '===============++====================================',
    ' Liabilities   ||                                    ',
    '---------------++------------------------------------',
    '---------------++------------------------------------',
    '               ||                                    ',
    '===============++====================================',
    ' Net:          || 10 ACME, 100.00 EUR, 10144.400 USD ',
    '',
  ],
};

export const correctedResults: CorrectedResult[] = [
  ...correctedTax,
  ...correctedStatements,
  ...correctedHledger,
  {
    release: '0.1.0',
    reason: "One account with a declared type no longer hides the other assets from hledger's balance sheet",
    now: {
      'ledger/78': balanceSheet,
      'cluster-ledger/78': balanceSheet,
    },
  },
];
