/** One form for invoices, bills, orders and estimates, which differ in a few fields. */
import type { BookClient, Lists } from '@counterfoil/client';
import type { Quantity } from '@counterfoil/money';
import type { LineInput } from '@counterfoil/open-items';
import { estimateTerms } from '@counterfoil/orders';
import { Minor, type Side } from '@counterfoil/records';
import type { ItemKind } from '@counterfoil/stock';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { formatMoney, formatQuantity, parseQuantity, whileTyping } from '../format/amounts';
import { capitalised, inWords } from '../format/words';
import { AccountField } from '../ui/account-field';
import { FormDialog } from '../ui/dialog';
import { AmountField, given, NoteField, SelectField, TextField, useFields } from '../ui/fields';
import { RemoveLine, useLines } from '../ui/lines';
import { idOf, PartyField, RecordField, unpicked, type Picked } from '../records/pickers';
import { singular, useChoices, type AnyDocument } from '../records/records';
import { usualTerms } from './terms';

type EditedList = 'invoices' | 'bills' | 'orders' | 'estimates';
type Editable = Extract<AnyDocument, { list: EditedList }>;

interface Line extends Record<
  'description' | 'account' | 'quantity' | 'cost' | 'price' | 'tax' | 'secondTax',
  string
> {
  item: Picked;
  /** What the form does not show stays as it is. */
  kept: LineInput;
}

const specs: Record<EditedList, { side: Side; items: ItemKind[] }> = {
  invoices: { side: 'sale', items: ['product', 'service'] },
  estimates: { side: 'sale', items: ['product', 'service'] },
  bills: { side: 'purchase', items: ['product', 'expense', 'inventory'] },
  orders: { side: 'purchase', items: ['product', 'inventory'] },
};
const noTax = ' ';
const blankLine: Line = {
  item: unpicked,
  description: '',
  account: '',
  quantity: '1',
  cost: '',
  price: '',
  tax: '',
  secondTax: '',
  kept: {},
};
const isBlank = ({ item, description, price }: Line): boolean =>
  `${item.name}${description}${price}`.trim() === '';
const quantityIn = (text: string): Quantity | undefined => given(text) && parseQuantity(text);

function linesOf(document: Editable | undefined): Line[] {
  return (document?.lines ?? []).map((line) => {
    const {
      item,
      description = '',
      quantity = '1',
      price,
      unitCost = '',
      account,
      taxCodes,
      tax,
      unit,
      warehouse,
      orderLine,
      addsToCostOf,
      spreadBy,
      discount,
      discountPercent,
    } = line as LineInput & { unitCost?: Quantity };
    return {
      ...{
        item: { id: item, name: item === undefined ? '' : description },
        description,
        quantity,
        account: account ?? '',
      },
      ...{
        cost: unitCost,
        price: price ?? unitCost,
        tax: taxCodes === undefined ? '' : (taxCodes[0] ?? noTax),
        secondTax: taxCodes?.slice(1).join('\t') ?? '',
      },
      kept: { unit, warehouse, orderLine, addsToCostOf, spreadBy, discount, discountPercent, tax },
    };
  });
}

async function lineInput(client: BookClient, list: EditedList, line: Line, key: string): Promise<object> {
  const item = given(line.item.name) && (await idOf(client, 'items', line.item, key));
  const [quantity, price] = [quantityIn(line.quantity), quantityIn(line.price)];
  const shared = { ...line.kept, item, description: given(line.description), quantity };
  if (list === 'orders') return { ...shared, unitCost: price };
  if (list === 'estimates') return { ...shared, price, unitCost: quantityIn(line.cost) };
  return {
    ...shared,
    price,
    account: given(line.account),
    taxCodes:
      line.tax === ''
        ? undefined
        : line.tax === noTax
          ? []
          : [line.tax, ...line.secondTax.split('\t')].filter(Boolean),
  };
}

interface DocumentFormProps {
  list: EditedList;
  /** The draft that is edited, or the estimate that a new invoice is made from. */
  from?: Editable;
  onClose: () => void;
}

export function DocumentForm({ list, from, onClose }: DocumentFormProps): ReactNode {
  const book = useBook();
  const { setFilters } = useFilters();
  const edited = from?.list === list ? from : undefined;
  const known: Partial<Record<'title' | 'reference' | 'terms' | 'notes', string>> = edited ?? {};
  const usual = list === 'invoices' && !edited ? book.settings : undefined;
  const isTrade = list === 'invoices' || list === 'bills';
  const stated = edited && 'statedTaxes' in edited ? (edited.statedTaxes ?? []) : [];
  const statedTotal = stated.find(({ taxCode }) => taxCode === undefined)?.amount ?? '';
  const costOf = linesOf(edited)[0]?.kept.addsToCostOf ?? '';
  const [fields, bind] = useFields({
    costOf,
    statedTax: statedTotal,
    ...{
      party: from ? { id: from.party, name: from.partyName } : unpicked,
      date: edited?.date ?? book.today,
    },
    ...{
      title: known.title ?? '',
      reference: known.reference ?? '',
      notes: known.notes ?? usual?.defaultNote ?? '',
      currency: from?.currency ?? book.currency,
    },
    terms: known.terms ?? usual?.defaultTerms ?? (edited ? '' : isTrade ? 'net-30' : 'fixed-price'),
  });
  const [lines, update] = useLines(linesOf(from), blankLine, isBlank, 1);
  const minor = new Minor(fields.currency.trim());
  const amountOf = (line: Line): Quantity | undefined =>
    whileTyping(() => minor.times(parseQuantity(line.quantity), parseQuantity(line.price)));
  const hasDiscount =
    lines.some(({ kept }) => kept.discount ?? kept.discountPercent) ||
    (edited !== undefined && ('discount' in edited || 'discountPercent' in edited));
  const hasTaxIn = edited !== undefined && 'pricesIncludeTax' in edited && edited.pricesIncludeTax;

  async function send(client: BookClient, key: string): Promise<{ id: string; position: number }> {
    const { party, date, title, reference, terms, notes, currency } = fields;
    const input = {
      lines: await Promise.all(
        lines
          .filter((line) => !isBlank(line))
          .map(async (line) => ({
            ...(await lineInput(client, list, line, key)),
            ...(fields.costOf !== costOf && { addsToCostOf: given(fields.costOf) }),
          })),
      ),
      party: await idOf(client, specs[list].side === 'sale' ? 'customers' : 'vendors', party, key),
      ...{
        date,
        notes: given(notes) ?? ((known.notes ?? usual?.defaultNote) && ''),
        terms: list === 'orders' ? undefined : given(terms),
      },
      ...(isTrade
        ? { reference: given(reference), currency: given(currency), contract: edited ? undefined : from?.id }
        : { title, currency: list === 'orders' ? given(currency) : undefined }),
      ...(fields.statedTax !== statedTotal && {
        tax: quantityIn(fields.statedTax),
        taxes: stated.filter(({ taxCode }) => taxCode !== undefined),
      }),
    } as Lists[EditedList]['input'];
    return edited
      ? client.business.put(list, edited.id, input, key)
      : client.business.create(list, input, key);
  }

  return (
    <FormDialog
      title={`${edited ? 'Edit' : 'New'} ${singular(list)}`}
      subtitle="A draft posts nothing until it is approved."
      shape="wide"
      action="Save draft"
      done={`${capitalised(singular(list))} saved`}
      send={send}
      onClose={onClose}
      onDone={({ id }) => {
        onClose();
        setFilters({ record: `${list}/${id}` });
      }}
      summary={
        <output>
          <span className="muted">
            {hasDiscount ? 'Before discounts' : isTrade && !hasTaxIn ? 'Before tax' : 'Total'}
          </span>{' '}
          <strong>
            {formatMoney({ quantity: minor.sum(lines.map(amountOf)), commodity: minor.currency })}
          </strong>
        </output>
      }
    >
      <div className="form-row top">
        <PartyField side={specs[list].side} className="grows" {...bind('party')} />
        {!isTrade && <TextField label="Title" className="grows" required {...bind('title')} />}
        <TextField label="Date" type="date" required {...bind('date')} />
        {isTrade && (
          <SelectField
            label="Terms"
            options={[...new Set([...usualTerms, fields.terms])].map((terms) => [
              terms,
              inWords(terms) || 'A fixed date',
            ])}
            {...bind('terms')}
          />
        )}
        {list === 'estimates' && (
          <SelectField
            label="Terms"
            options={estimateTerms.map((terms) => [terms, inWords(terms)])}
            {...bind('terms')}
          />
        )}
        {isTrade && (
          <TextField
            label={list === 'bills' ? 'Vendor’s number' : 'Reference'}
            size={12}
            required={known.reference !== undefined}
            {...bind('reference')}
          />
        )}
        {list !== 'estimates' && <TextField label="Currency" size={6} required {...bind('currency')} />}
      </div>
      <Lines {...{ list, lines, update, amountOf }} />
      {list === 'bills' && (
        <div className="form-row">
          <AmountField label="Vendor’s tax, if it differs" {...bind('statedTax')} />
        </div>
      )}
      {list === 'bills' && (
        <TextField
          label="Freight or duty on"
          placeholder="The number of the bill or order whose goods this is a cost of, if any"
          {...bind('costOf')}
        />
      )}
      <NoteField label="Notes" {...bind('notes')} />
    </FormDialog>
  );
}

function Lines({
  list,
  lines,
  update,
  amountOf,
}: {
  list: EditedList;
  lines: Line[];
  update: (lines: Line[]) => void;
  amountOf: (line: Line) => Quantity | undefined;
}): ReactNode {
  const taxCodes = useChoices('tax-codes') ?? [];
  const isTrade = list === 'invoices' || list === 'bills';
  const priceTitle = list === 'orders' ? 'Unit cost' : 'Price';
  const heads = [
    'Item',
    'Description',
    isTrade && 'Account',
    'Quantity',
    list === 'estimates' && 'Unit cost',
    priceTitle,
    isTrade && 'Tax',
    'Amount',
  ];
  return (
    <div className={`lines document-lines of-${list}`}>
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
        const field = (name: Exclude<keyof Line, 'item' | 'kept'>, title: string) =>
          ({
            isBare: true,
            label: `${title} ${at + 1}`,
            value: line[name],
            onChange: (value: string) => change({ [name]: value }),
          }) as const;
        const amount = amountOf(line);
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
              placeholder={isTrade ? 'Item, if any' : 'Item'}
              required={!isTrade && (at === 0 || !isBlank(line))}
              offers={({ kind }) => specs[list].items.includes(kind)}
              value={line.item}
              onChange={(item, record) => {
                const hasPrice = specs[list].side === 'sale' || record?.kind === 'expense';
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
