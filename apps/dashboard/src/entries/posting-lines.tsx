/** The lines of an entry in a form, for every form that has them. */
import type { PostingDraft } from '@counterfoil/ledger';
import { isNegative } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import { useState, type ReactNode } from 'react';
import { useBook } from '../data/book';
import { messageOf } from '../data/failures';
import { formatMoney, formatQuantity } from '../format/amounts';
import { useChoices } from '../records/records';
import { TaxCodeField } from '../tax/tax-codes';
import { AccountField } from '../ui/account-field';
import { Button } from '../ui/button';
import { classes } from '../ui/classes';
import { AmountField } from '../ui/fields';
import { pathOfLine, RemoveLine, useLines } from '../ui/lines';
import { Badge } from '../ui/states';
import {
  blankLine,
  checkBalance,
  isBlank,
  linesOf,
  magnitudeOf,
  postingsOf,
  type BalanceCheck,
  type Line,
} from './entry-lines';

export interface TypedPostings {
  lines: Line[];
  update: (lines: Line[]) => void;
  /** Throws an `InputError` for an amount that cannot be read. */
  postings: () => PostingDraft[];
  check: BalanceCheck | InputError;
  /** Only the book knows the tax, and so what an open line takes. */
  awaitsTax: boolean;
}

export function usePostings(initial: PostingDraft[] = [], options?: { keepsAll: boolean }): TypedPostings {
  const { currency } = useBook();
  const [lines, update] = useLines(linesOf(initial, currency, options), blankLine, isBlank, 2);
  const postings = (): PostingDraft[] => postingsOf(lines, currency);
  let check: BalanceCheck | InputError;
  try {
    check = checkBalance(postings());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    check = error;
  }
  const awaitsTax =
    !(check instanceof InputError) && check.imbalance.length > 0 && lines.some(({ taxCode }) => taxCode);
  return { lines, update, postings, check, awaitsTax };
}

export function PostingLines({
  typed: { lines, update, check, awaitsTax },
  takesTax = true,
  linesRequired = 2,
}: {
  typed: TypedPostings;
  takesTax?: boolean;
  linesRequired?: number;
}): ReactNode {
  const hasCodes = (useChoices('tax-codes') ?? []).length > 0;
  const [wantsTax, setWantsTax] = useState(false);
  const isTaxed = wantsTax || lines.some(({ taxCode }) => taxCode);
  const change = (at: number, changes: Partial<Line>): void =>
    update(lines.with(at, { ...blankLine, ...lines[at], ...changes }));
  const rest =
    awaitsTax || check instanceof InputError || check.takenBy === undefined ? undefined : check.imbalance[0];
  return (
    <div className={classes('lines entry-lines', isTaxed && 'with-tax')}>
      <div className="line-heads" aria-hidden="true">
        <span>Account</span>
        <span className="numeric">Debit</span>
        <span className="numeric">Credit</span>
        {isTaxed && <span>Tax code</span>}
      </div>
      {lines.map((line, at) => {
        const path = pathOfLine('postings', lines, at, isBlank);
        const takes = rest && !isBlank(line) && !line.debit && !line.credit ? rest : undefined;
        const side = takes && (isNegative(takes.quantity) ? 'debit' : 'credit');
        const amountField = (name: 'debit' | 'credit', label: string): ReactNode => (
          <AmountField
            isBare
            label={`${label} ${at + 1}`}
            name={line[name] && path('amount', 'price', 'totalPrice')}
            placeholder={takes && side === name ? formatQuantity(magnitudeOf(takes).quantity) : label}
            data-suggests={side === name || undefined}
            value={line[name]}
            onChange={(text) => change(at, { debit: '', credit: '', [name]: text })}
          />
        );
        return (
          <div key={at} className="line">
            <AccountField
              isBare
              label={`Account ${at + 1}`}
              name={path('account')}
              placeholder="Account"
              required={at < linesRequired || !isBlank(line)}
              value={line.account}
              onChange={(account) => change(at, { account })}
            />
            {amountField('debit', 'Debit')}
            {amountField('credit', 'Credit')}
            {isTaxed && (
              <TaxCodeField
                isBare
                label={`Tax code ${at + 1}`}
                name={path('taxCode')}
                value={line.taxCode ?? ''}
                onChange={(taxCode) => change(at, { taxCode })}
              />
            )}
            {!isBlank(line) && <RemoveLine at={at} onClick={() => update(lines.toSpliced(at, 1))} />}
          </div>
        );
      })}
      {isTaxed && (
        <small>
          Tax is taken out of the coded amounts if the entry balances, and added if a line is left open. A
          line on a tax account stays as it is typed.
        </small>
      )}
      {takesTax && hasCodes && !isTaxed && (
        <div>
          <Button kind="quiet" isSmall icon="plus" onClick={() => setWantsTax(true)}>
            Add tax codes
          </Button>
        </div>
      )}
    </div>
  );
}

export function BalanceVerdict({ typed: { check, awaitsTax } }: { typed: TypedPostings }): ReactNode {
  return (
    <output aria-label="Balance of the entry">
      {awaitsTax ? <Badge>Tax is added when it is posted</Badge> : <Verdict check={check} />}
    </output>
  );
}

function Verdict({ check }: { check: BalanceCheck | InputError }): ReactNode {
  if (check instanceof InputError) return <Badge tone="bad">{messageOf(check)}</Badge>;
  const { imbalance, takenBy, hasAmounts } = check;
  if (!hasAmounts) return null;
  if (imbalance.length === 0) return <Badge tone="good">Balanced</Badge>;
  const difference = imbalance
    .map(
      (amount) => `${formatMoney(magnitudeOf(amount))} ${isNegative(amount.quantity) ? 'debit' : 'credit'}`,
    )
    .join(' and ');
  return takenBy === undefined ? (
    <Badge tone="warn">Out of balance: needs {difference}</Badge>
  ) : (
    <Badge tone="good">The open line takes {difference}</Badge>
  );
}
