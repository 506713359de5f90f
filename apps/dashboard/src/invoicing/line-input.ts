/** The lines of a document as they are typed, and as the book takes them. */
import type { BookClient } from '@counterfoil/client';
import { subtract, type Quantity } from '@counterfoil/money';
import type { LineInput } from '@counterfoil/open-items';
import type { Minor, Side } from '@counterfoil/records';
import type { ItemKind } from '@counterfoil/stock';
import { parseQuantity, whileTyping } from '../format/amounts';
import { readTyped } from '../format/typed';
import { idOf, unpicked, type Picked } from '../records/pickers';
import { given } from '../ui/fields';

export type EditedList = 'invoices' | 'bills' | 'credit-notes' | 'orders' | 'estimates';

export interface DocumentShape {
  list: EditedList;
  /** Of a credit note. */
  side?: Side;
}

export interface Line extends Record<
  'description' | 'account' | 'quantity' | 'cost' | 'price' | 'discount' | 'tax' | 'secondTax',
  string
> {
  item: Picked;
  /** What the form does not show stays as it is. */
  kept: LineInput;
}

type Discounted = Pick<LineInput, 'discount' | 'discountPercent'>;

export function specOf({ list, side: given = 'sale' }: DocumentShape): { side: Side; items: ItemKind[] } {
  if (list === 'orders') return { side: 'purchase', items: ['product', 'inventory'] };
  return list === 'bills' || (list === 'credit-notes' && given === 'purchase')
    ? { side: 'purchase', items: ['product', 'expense', 'inventory'] }
    : { side: 'sale', items: ['product', 'service'] };
}

export const isTaxedList = (list: EditedList): boolean => list !== 'orders' && list !== 'estimates';

export const noTax = ' ';
export const blankLine: Line = {
  ...{ item: unpicked, description: '', account: '', quantity: '1', cost: '', price: '' },
  ...{ discount: '', tax: '', secondTax: '', kept: {} },
};
export const isBlank = ({ item, description, price }: Line): boolean =>
  `${item.name}${description}${price}`.trim() === '';
export const quantityIn = (text: string): Quantity | undefined => given(text) && parseQuantity(text);

export const discountText = ({ discount, discountPercent }: Discounted): string =>
  discount ?? (discountPercent === undefined ? '' : `${discountPercent}%`);

/** `5` is an amount, and `10%` a percentage. */
export function discountIn(text: string): Discounted {
  const [, percent] = /^(.*)%\s*$/.exec(text) ?? [];
  return readTyped(text, () =>
    percent === undefined ? { discount: quantityIn(text) } : { discountPercent: parseQuantity(percent) },
  );
}

export function amountOf(line: Line, minor: Minor): Quantity | undefined {
  return whileTyping(() => {
    const whole = minor.times(parseQuantity(line.quantity), parseQuantity(line.price));
    const { discount, discountPercent = '0' } = discountIn(line.discount);
    return subtract(whole, discount ?? minor.share(whole, discountPercent, '100'));
  });
}

/** A copy leaves out what holds for the original alone: its order, the goods that it adds to, and stated tax. */
export function linesOf(lines: object[] = [], { isCopy = false } = {}): Line[] {
  return (lines as (LineInput & { unitCost?: Quantity; purpose?: string })[])
    .filter(({ purpose }) => !isCopy || purpose === undefined)
    .map((line) => {
      const { item, description = '', quantity = '1', price, unitCost = '', account = '', taxCodes } = line;
      const { unit, warehouse, orderLine, addsToCostOf, spreadBy, tax } = line;
      return {
        item: { id: item, name: item === undefined ? '' : description || item },
        ...{ description, quantity, account, cost: unitCost, price: price ?? unitCost },
        discount: discountText(line),
        tax: taxCodes === undefined ? '' : (taxCodes[0] ?? noTax),
        secondTax: taxCodes?.slice(1).join('\t') ?? '',
        kept: { unit, warehouse, ...(!isCopy && { orderLine, addsToCostOf, spreadBy, tax }) },
      };
    });
}

export function lineInput(
  list: EditedList,
  line: Line,
  item = line.item.id,
): LineInput & { unitCost?: Quantity } {
  const [quantity, price] = [quantityIn(line.quantity), quantityIn(line.price)];
  const shared = { ...line.kept, item, description: given(line.description), quantity };
  if (list === 'orders') return { ...shared, unitCost: price };
  if (list === 'estimates') return { ...shared, price, unitCost: quantityIn(line.cost) };
  const codes = line.tax === noTax ? [] : [line.tax, ...line.secondTax.split('\t')].filter(Boolean);
  return {
    ...{ ...shared, ...discountIn(line.discount), price, account: given(line.account) },
    taxCodes: line.tax === '' ? undefined : codes,
  };
}

/** With the items whose names were typed in full looked up. */
export function linesInput(
  client: BookClient,
  list: EditedList,
  lines: Line[],
  key: string,
): Promise<LineInput[]> {
  return Promise.all(
    lines
      .filter((line) => !isBlank(line))
      .map(async (line) =>
        lineInput(list, line, given(line.item.name) && (await idOf(client, 'items', line.item, key))),
      ),
  );
}
