import { taxTreatments, type TaxCode } from '@counterfoil/tax';
import { useState, type ReactNode } from 'react';
import { useBook } from '../data/book';
import { formatUnits, parseQuantity } from '../format/amounts';
import { formatDate } from '../format/dates';
import { inWords } from '../format/words';
import { MasterForm, textsOf } from '../records/master-form';
import { useChoices, useRecords } from '../records/records';
import { AmountField, given, SelectField, TextField, type FieldProps } from '../ui/fields';
import { Card } from '../ui/page';
import { Badge, Empty } from '../ui/states';
import { ListTable, RowButton } from '../ui/table';

export function TaxCodes(): ReactNode {
  const { may } = useBook();
  const codes = useRecords('tax-codes', {});
  const [edited, setEdited] = useState<TaxCode>();
  return (
    <>
      <Card title="Tax codes">
        <ListTable
          label="Tax codes"
          from={codes}
          empty={<Empty icon="percent" title="No tax codes yet" />}
          columns={[
            {
              title: 'Name',
              kind: 'main',
              cell: (code) => (
                <>
                  {may('write') ? (
                    <RowButton onClick={() => setEdited(code)}>{code.name}</RowButton>
                  ) : (
                    code.name
                  )}
                  {code.inactive && <Badge>Inactive</Badge>}
                </>
              ),
            },
            {
              title: 'Treatment',
              isExtra: true,
              cell: ({ treatment = 'standard', compound, point }) =>
                [
                  inWords(treatment),
                  compound && 'on other taxes too',
                  point === 'payment' && 'due on payment',
                ]
                  .filter(Boolean)
                  .join(', '),
            },
            {
              title: 'Rate',
              kind: 'number',
              cell: ({ rates = [] }) =>
                rates.map((rate) => (
                  <div key={rate.from ?? ''}>
                    {rate.perUnit !== undefined
                      ? `${formatUnits(rate.perUnit)} a unit`
                      : `${formatUnits(rate.percent)}%`}
                    {rate.from && ` from ${formatDate(rate.from)}`}
                  </div>
                )),
            },
          ]}
        />
      </Card>
      {edited && <TaxCodeForm known={edited} onClose={() => setEdited(undefined)} />}
    </>
  );
}

/** For an amount that includes its tax. A book without tax codes does not show it. */
export function TaxCodeField(props: FieldProps): ReactNode {
  const codes = useChoices('tax-codes') ?? [];
  const options = codes.map(({ id, name }) => [id, name] as const);
  return codes.length > 0 && <SelectField options={[['', 'No tax code'], ...options]} {...props} />;
}

const bases = [
  ['net', 'The net amount'],
  ['compound', 'The net amount and other taxes'],
  ['unit', 'Each unit'],
] as const;
const points = [
  ['approval', 'On approval'],
  ['payment', 'On payment'],
] as const;
const untaxedCategories = [
  ['', 'By its treatment'],
  ['K', 'Intra-Community supply'],
  ['G', 'Export'],
  ['O', 'Outside the scope of VAT'],
] as const;

export function TaxCodeForm({ known, onClose }: { known?: TaxCode; onClose: () => void }): ReactNode {
  const isByUnit = known?.rates?.at(-1)?.perUnit !== undefined;
  return (
    <MasterForm
      list="tax-codes"
      noun="tax code"
      {...{ known, onClose }}
      initial={{
        treatment: String(known?.treatment ?? 'standard'),
        point: String(known?.point ?? 'approval'),
        base: String(known?.compound ? 'compound' : isByUnit ? 'unit' : 'net'),
        percent: '',
        from: '',
        ...textsOf(known, 'category', 'exemptionReason'),
      }}
      inputOf={({ percent, from, base }) => ({
        ...{ percent: undefined, from: undefined, base: undefined },
        compound: base === 'compound' || (known?.compound && false),
        rates: given(percent)
          ? [
              ...(known?.rates ?? []),
              {
                from: given(from),

                [base === 'unit' ? 'perUnit' : 'percent']: parseQuantity(percent),
              },
            ]
          : undefined,
      })}
    >
      {(bind, { treatment, percent, base }) => (
        <>
          <SelectField
            label="Treatment"
            options={taxTreatments.map((name) => [name, inWords(name)])}
            {...bind('treatment')}
          />
          {treatment !== 'zero-rated' && treatment !== 'exempt' && (
            <>
              <SelectField label="Charged on" options={[...bases]} {...bind('base')} />
              <SelectField label="Due" options={[...points]} {...bind('point')} />
              <AmountField
                label={`${known ? 'New rate' : 'Rate'}, ${base === 'unit' ? 'for each unit' : 'in percent'}`}
                required={!known || isByUnit !== (base === 'unit')}
                {...bind('percent')}
              />
            </>
          )}
          {(treatment === 'zero-rated' || treatment === 'exempt') && (
            <>
              <SelectField label="On e-invoices" options={untaxedCategories} {...bind('category')} />
              <TextField label="Reason, as invoices say it" className="whole" {...bind('exemptionReason')} />
            </>
          )}
          {known && percent !== '' && <TextField label="From" type="date" required {...bind('from')} />}
        </>
      )}
    </MasterForm>
  );
}
