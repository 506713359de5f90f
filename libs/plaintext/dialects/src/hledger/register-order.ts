/** The order that `register --sort` asks for. */
import { absolute, compare } from '@counterfoil/money';
import { compareText, InputError, quoted } from '@counterfoil/text';
import type { Change } from './tables/movements';

type Order = (left: Change, right: Change) => number;

const quantityOf = ({ amounts }: Change): string => amounts[0]?.quantity ?? '0';
const byDescription: Order = (a, b) =>
  compareText(a.item?.entry.description ?? '', b.item?.entry.description ?? '');

const orders = new Map<string, Order>([
  ['date', (a, b): number => compareText(a.date, b.date)],
  ['desc', byDescription],
  ['description', byDescription],
  ['account', (a, b): number => compareText(a.account, b.account)],
  ['amount', (a, b): number => compare(quantityOf(a), quantityOf(b))],
  ['absamount', (a, b): number => compare(absolute(quantityOf(a)), absolute(quantityOf(b)))],
]);

export function orderNamed(fields: string): Order {
  const steps = fields.split(',').map((written): Order => {
    const field = written.trim();
    const order = orders.get(field.replace(/^-/, ''));
    if (order === undefined)
      throw new InputError(`--sort takes ${[...orders.keys()].join(', ')}, not ${quoted(field)}`);
    return field.startsWith('-') ? (a, b): number => order(b, a) : order;
  });
  return (a, b) => steps.reduce((decided, step) => decided || step(a, b), 0);
}
