import { isNegative } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import { useState, type ReactNode } from 'react';
import { useBook, useCompany } from '../data/book';
import { messageOf } from '../data/failures';
import { formatMoney, formatQuantity } from '../format/amounts';
import { useChoices } from '../records/records';
import { TaxCodeField } from '../tax/tax-codes';
import { AccountField } from '../ui/account-field';
import { Button } from '../ui/button';
import { classes } from '../ui/classes';
import { FormDialog } from '../ui/dialog';
import { AmountField, given, SelectField, TextField, useFields } from '../ui/fields';
import { RemoveLine, useLines } from '../ui/lines';
import { Badge } from '../ui/states';
import {
  blankLine,
  isBlank,
  magnitudeOf,
  postingsOf,
  checkBalance,
  type Line,
  type BalanceCheck,
} from './entry-lines';

const kinds = [
  ['opening', 'Opening balances'],
  ['adjusting', 'Adjusting'],
] as const;

export function EntryForm({ onClose }: { onClose: () => void }): ReactNode {
  const { today, currency } = useBook();
  const units = Object.entries(useCompany().data?.units ?? {}).filter(
    ([, { inactive, hidden }]) => !inactive && !hidden,
  );
  const [{ date, description, note, unit, kind }, bind] = useFields({
    date: today,
    description: '',
    note: '',
    unit: '',
    kind: '',
  });
  const [lines, update] = useLines([], blankLine, isBlank, 2);
  const hasCodes = (useChoices('tax-codes') ?? []).length > 0;
  const [isTaxed, setIsTaxed] = useState(false);
  const change = (at: number, changes: Partial<Line>): void =>
    update(lines.with(at, { ...blankLine, ...lines[at], ...changes }));

  let check: BalanceCheck | InputError;
  try {
    check = checkBalance(postingsOf(lines, currency));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    check = error;
  }
  // Only the book knows the tax, and so what an open line takes.
  const awaitsTax =
    !(check instanceof InputError) && check.imbalance.length > 0 && lines.some(({ taxCode }) => taxCode);
  const rest =
    awaitsTax || check instanceof InputError || check.takenBy === undefined ? undefined : check.imbalance[0];

  return (
    <FormDialog
      title="New entry"
      subtitle={
        isTaxed
          ? 'Tax is taken out of the coded amounts if the entry balances, and added if a line is left open.'
          : 'Tab moves on, Enter posts. One line may leave its amount out.'
      }
      shape="wide"
      action="Post entry"
      done="Entry posted"
      onClose={onClose}
      summary={
        <output aria-label="Balance of the entry">
          {awaitsTax ? <Badge>Tax is added when it is posted</Badge> : <Verdict check={check} />}
        </output>
      }
      send={(client, key) =>
        client.post(
          {
            date,
            description: description.trim(),
            note: given(note),
            unit: given(unit),
            kind: kinds.find(([name]) => name === kind)?.[0],
            postings: postingsOf(lines, currency),
          },
          key,
        )
      }
    >
      <div className="form-row">
        <TextField label="Date" type="date" required {...bind('date')} />
        <TextField label="Description" className="grows" required data-first {...bind('description')} />
      </div>
      <div className={classes('lines entry-lines', isTaxed && 'with-tax')}>
        <div className="line-heads" aria-hidden="true">
          <span>Account</span>
          <span className="numeric">Debit</span>
          <span className="numeric">Credit</span>
          {isTaxed && <span>Tax code</span>}
        </div>
        {lines.map((line, at) => {
          const takes = rest && !isBlank(line) && !line.debit && !line.credit ? rest : undefined;
          const side = takes && (isNegative(takes.quantity) ? 'debit' : 'credit');
          const amountField = (name: 'debit' | 'credit', label: string): ReactNode => (
            <AmountField
              isBare
              label={`${label} ${at + 1}`}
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
                placeholder="Account"
                required={at < 2 || !isBlank(line)}
                value={line.account}
                onChange={(account) => change(at, { account })}
              />
              {amountField('debit', 'Debit')}
              {amountField('credit', 'Credit')}
              {isTaxed && (
                <TaxCodeField
                  isBare
                  label={`Tax code ${at + 1}`}
                  value={line.taxCode ?? ''}
                  onChange={(taxCode) => change(at, { taxCode })}
                />
              )}
              {!isBlank(line) && <RemoveLine at={at} onClick={() => update(lines.toSpliced(at, 1))} />}
            </div>
          );
        })}
      </div>
      <div className="form-row">
        <TextField label="Note" className="grows" {...bind('note')} />
        {hasCodes && !isTaxed && <Button onClick={() => setIsTaxed(true)}>Add tax codes</Button>}
        <SelectField label="Kind" options={[['', 'Regular'], ...kinds]} {...bind('kind')} />
        {units.length > 0 && (
          <SelectField
            label="Unit"
            options={[['', 'None'], ...units.map(([prefix, { name }]) => [prefix, name ?? prefix] as const)]}
            {...bind('unit')}
          />
        )}
      </div>
    </FormDialog>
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
