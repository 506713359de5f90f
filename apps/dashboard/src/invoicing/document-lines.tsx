import type { Minor } from '@counterfoil/records';
import type { ReactNode } from 'react';
import { formatQuantity } from '../format/amounts';
import { RecordField } from '../records/pickers';
import { useChoices } from '../records/records';
import { AccountField } from '../ui/account-field';
import { classes } from '../ui/classes';
import { AmountField, SelectField, TextField } from '../ui/fields';
import { pathOfLine, RemoveLine } from '../ui/lines';
import { amountOf, isBlank, isTaxedList, noTax, specOf, type DocumentShape, type Line } from './line-input';

/** What the request calls the fields whose names differ. */
const requestNames: Partial<Record<keyof Line, string[]>> = {
  cost: ['unitCost'],
  price: ['price', 'unitCost'],
  tax: ['taxCodes', 'tax'],
  discount: ['discount', 'discountPercent'],
};

export function DocumentLines({
  shape,
  lines,
  update,
  minor,
  hasDiscounts,
}: {
  shape: DocumentShape;
  lines: Line[];
  update: (lines: Line[]) => void;
  minor: Minor;
  hasDiscounts: boolean;
}): ReactNode {
  const taxCodes = useChoices('tax-codes') ?? [];
  const { list } = shape;
  const { side, items } = specOf(shape);
  const isTrade = isTaxedList(list);
  const priceTitle = list === 'orders' ? 'Unit cost' : 'Price';
  const heads = [
    'Item',
    'Description',
    isTrade && 'Account',
    'Quantity',
    list === 'estimates' && 'Unit cost',
    priceTitle,
    hasDiscounts && 'Discount',
    isTrade && 'Tax',
    'Amount',
  ];
  return (
    <div className={classes(`lines document-lines of-${list}`, hasDiscounts && 'with-discounts')}>
      <div className="line-heads" aria-hidden="true">
        {heads.map(
          (head) =>
            head && (
              <span key={head} className={/Item|Description|Account|Tax/.test(head) ? undefined : 'numeric'}>
                {head}
              </span>
            ),
        )}
      </div>
      {lines.map((line, at) => {
        const change = (changes: Partial<Line>): void => update(lines.with(at, { ...line, ...changes }));
        const path = pathOfLine('lines', lines, at, isBlank);
        const field = (name: Exclude<keyof Line, 'item' | 'kept'>, title: string) =>
          ({
            isBare: true,
            label: `${title} ${at + 1}`,
            name: path(...(requestNames[name] ?? [name])),
            value: line[name],
            onChange: (value: string) => change({ [name]: value }),
          }) as const;
        const amount = amountOf(line, minor);
        const taxes = new Map([
          ['', 'Usual tax'],
          [noTax, 'No tax'],
          ...(line.tax.trim() ? [[line.tax, line.tax] as const] : []),
          ...taxCodes.map(({ id, name }) => [id, name] as const),
        ]);
        const further = new Map([
          ['', 'No other tax'],
          ...(line.secondTax ? [[line.secondTax, line.secondTax] as const] : []),
          ...taxCodes.filter(({ id }) => id !== line.tax).map(({ id, name }) => [id, name] as const),
        ]);
        return (
          <div key={at} className="line">
            <RecordField
              list="items"
              isBare
              label={`Item ${at + 1}`}
              name={path('item')}
              placeholder={isTrade ? 'Item, if any' : 'Item'}
              required={!isTrade && (at === 0 || !isBlank(line))}
              offers={({ kind }) => items.includes(kind)}
              value={line.item}
              onChange={(item, record) => {
                const hasPrice = side === 'sale' || record?.kind === 'expense';
                change({
                  item,
                  account: '',
                  ...(record && {
                    description: record.name,
                    price: (hasPrice && record.price) || line.price,
                  }),
                });
              }}
            />
            <TextField
              placeholder="Description"
              required={isTrade && at === 0 && line.item.name === ''}
              {...field('description', 'Description')}
            />
            {isTrade && <AccountField placeholder="Usual account" {...field('account', 'Account')} />}
            <AmountField
              placeholder="Quantity"
              required={!isBlank(line)}
              {...field('quantity', 'Quantity')}
            />
            {list === 'estimates' && (
              <AmountField placeholder="Unit cost" required={at === 0} {...field('cost', 'Unit cost')} />
            )}
            <AmountField placeholder={priceTitle} required={!isBlank(line)} {...field('price', priceTitle)} />
            {hasDiscounts && (
              <TextField className="numeric" placeholder="5 or 10%" {...field('discount', 'Discount')} />
            )}
            {isTrade && (
              <div className="line-taxes">
                <SelectField options={[...taxes]} {...field('tax', 'Tax')} />
                {line.tax.trim() !== '' && further.size > 1 && (
                  <SelectField options={[...further]} {...field('secondTax', 'Further code')} />
                )}
              </div>
            )}
            <span className="numeric">{amount && formatQuantity(amount)}</span>
            {!isBlank(line) && <RemoveLine at={at} onClick={() => update(lines.toSpliced(at, 1))} />}
          </div>
        );
      })}
    </div>
  );
}
