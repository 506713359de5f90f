import { lastingTextOf } from '@counterfoil/banking';
import type { BookClient, ImportRule, LineMapping, Positioned, StatementLine } from '@counterfoil/client';
import { isNegative } from '@counterfoil/money';
import type { ReactNode } from 'react';
import { TaxCodeField } from '../tax/tax-codes';
import { AccountField } from '../ui/account-field';
import { FormDialog } from '../ui/dialog';
import { Checkbox, given, SelectField, TextField, useFields } from '../ui/fields';

const patternOf = (text: string): string =>
  text
    .trim()
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replace(/\s+/g, '\\s+');

/** The words that a pattern looks for, if it is no more than that. */
export function plainTextOf(pattern: string): string | undefined {
  const text = pattern.replaceAll('\\s+', ' ').replace(/\\(.)/g, '$1');
  return patternOf(text) === pattern.replaceAll(' ', '\\s+') ? text : undefined;
}

interface RuleFormProps {
  known?: ImportRule;
  /** The line that it is made from. The rest of that statement is then coded by it too. */
  from?: { line: StatementLine; mapping?: LineMapping };
  onClose: () => void;
}

export function RuleForm({ known, from, onClose }: RuleFormProps): ReactNode {
  const mapping = known ?? from?.mapping ?? {};
  const isPattern = known !== undefined && plainTextOf(known.pattern) === undefined;
  const [{ pattern, direction, account, taxCode, ignore, inactive }, bind] = useFields({
    pattern: known
      ? (plainTextOf(known.pattern) ?? known.pattern)
      : lastingTextOf(from?.line.description ?? ''),
    direction: String(known?.direction ?? (from ? (isNegative(from.line.amount) ? 'out' : 'in') : '')),
    ...{ account: mapping.account ?? '', taxCode: mapping.taxCode ?? '' },
    ...{ ignore: known?.ignore ?? false, inactive: known?.inactive ?? false },
  });
  async function send(client: BookClient, key: string): Promise<Positioned> {
    const { unit, customer, vendor, receiptType } = mapping;
    const saved = await client.bank.saveRule(
      // The key stays the same until the form succeeds, so a retry makes no second rule.
      known?.id ?? `rule-${key}`,
      {
        ...{
          name: known && isPattern ? known.name : pattern.trim().slice(0, 200),
          unit,
          customer,
          vendor,
          receiptType,
        },
        pattern: isPattern ? pattern : patternOf(pattern),
        direction: (given(direction) ?? null) as ImportRule['direction'] | null,
        ...{
          account: ignore ? null : (given(account) ?? null),
          taxCode: ignore ? null : (given(taxCode) ?? null),
        },
        ...{ ignore, inactive },
      },
      key,
    );
    return from ? client.bank.runJob(from.line.job, 'map', {}, `${key}-map`) : saved;
  }
  return (
    <FormDialog
      title={known ? 'Edit rule' : 'New rule'}
      subtitle={`It codes the lines of ${from ? 'this statement and of later ones' : 'later statements'}. You still post them.`}
      action="Save rule"
      done="Rule saved"
      send={send}
      onClose={onClose}
    >
      <div className="form-grid">
        <TextField
          label={isPattern ? 'When the text fits the pattern' : 'When the text contains'}
          required
          {...bind('pattern')}
        />
        <SelectField
          label="And money goes"
          options={[
            ['', 'Either way'],
            ['out', 'Out'],
            ['in', 'In'],
          ]}
          {...bind('direction')}
        />
        {!ignore && (
          <>
            <AccountField
              label="Code it to"
              className="whole"
              required={!mapping.customer && !mapping.vendor}
              {...bind('account')}
            />
            <TaxCodeField label="With tax code" className="whole" {...bind('taxCode')} />
          </>
        )}
        <Checkbox label="Leave such lines out of the book instead" {...bind('ignore')} />
        {known && <Checkbox label="Inactive: no longer tried" {...bind('inactive')} />}
      </div>
    </FormDialog>
  );
}
