/** A blueprint's amounts are value expressions, of which only arithmetic on its parameters is allowed. */
import {
  accountNamed,
  accountWithRole,
  type Blueprint,
  type Catalog,
  type PostingDraft,
} from '@counterfoil/ledger';
import {
  isNegative,
  isZero,
  minorPlaces,
  negate,
  roundedToBalance,
  tidy,
  type Quantity,
} from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import { evaluate } from './evaluate';
import { parseExpression } from './expression-syntax';
import { standaloneEnvironment } from './standalone';
import { toHolding } from './value';

const capitalDeposit = 'capital/deposit';
const environment = standaloneEnvironment('2000-01-01', 'ledger');

type Line = Blueprint['lines'][number];

const takesRest = ({ amount }: Line, parameters: string[]): boolean =>
  amount.trim() === 'rest' && !parameters.includes('rest');
const onSide = ({ side }: Line, quantity: Quantity): Quantity =>
  side === 'debit' ? quantity : negate(quantity);

export function checkBlueprint({ parameters, lines }: Blueprint): void {
  const computed = lines.filter((line) => !takesRest(line, parameters));
  if (lines.length - computed.length > 1) throw new InputError('only one line may take the rest');
  for (const { amount } of computed)
    parseExpression(
      arithmeticOf(amount, (name) => (parameters.includes(name) ? '1' : undefined)),
      environment.syntax,
    );
}

/** A line that comes to nothing is left out. */
export function blueprintPostings(
  name: string,
  given: Record<string, Quantity>,
  catalog: Catalog,
): PostingDraft[] {
  const { parameters, lines, places } = catalog.get('blueprint', name) ?? builtIn(name, catalog);
  const commodity = catalog.settings?.currency;
  if (commodity === undefined) throw new InputError('blueprints need the book to have a currency');
  const values = new Map(Object.entries(given));
  const odd = [...values.keys(), ...parameters].find(
    (parameter) => !values.has(parameter) || !parameters.includes(parameter),
  );
  if (odd !== undefined)
    throw new InputError(
      `${name} takes ${parameters.join(', ') || 'no parameters'}, and ${quoted(odd)} is ${values.has(odd) ? 'not among them' : 'missing'}`,
    );
  const signed = lines.map((line) => {
    if (takesRest(line, parameters)) return undefined;
    const expression = parseExpression(
      arithmeticOf(line.amount, (parameter) => values.get(parameter)),
      environment.syntax,
    );
    const { quantity } = toHolding(evaluate(expression, { environment }));
    return onSide(line, quantity);
  });
  const amounts = roundedToBalance(signed, places ?? minorPlaces(commodity));
  return lines.flatMap((line, index): PostingDraft[] => {
    const { account, description, taxCode } = line;
    const quantity = amounts[index] ?? '0';
    if (isZero(quantity)) return [];
    const written = onSide(line, quantity);
    if (isNegative(written))
      throw new InputError(`the amount for ${account} comes to ${written}, and cannot be negative`);
    return [
      {
        account: accountNamed(account, catalog),
        amount: { quantity, commodity },
        note: description,
        taxCode,
      },
    ];
  });
}

/** Every number goes in braces, which makes it a decimal: whole numbers would divide without their remainder. */
function arithmeticOf(amount: string, valueOf: (parameter: string) => Quantity | undefined): string {
  return amount.replace(/[a-z]\w*|\d+(?:\.\d+)?|[^-+*/()\s]/gi, (word) => {
    const value = /^\d/.test(word) ? word : valueOf(word);
    if (value === undefined)
      throw new InputError(`${quoted(word)} in ${quoted(amount)} is neither a parameter nor arithmetic`);
    return `{${tidy(value)}}`;
  });
}

function builtIn(name: string, catalog: Catalog): Blueprint {
  const [cash, capital] = [accountWithRole('cash', catalog), accountWithRole('capital', catalog)];
  if (name !== capitalDeposit) throw new InputError(`the book has no blueprint ${quoted(name)}`);
  if (cash === undefined || capital === undefined)
    throw new InputError(`${capitalDeposit} needs accounts with the roles cash and capital`);
  return {
    parameters: ['amount'],
    lines: [
      { account: cash, side: 'debit', amount: 'amount' },
      { account: capital, side: 'credit', amount: 'amount' },
    ],
  };
}
