/** A blueprint's amounts are value expressions, of which only arithmetic on its parameters is allowed. */
import {
  accountNamed,
  accountWithRole,
  type Blueprint,
  type Catalog,
  type PostingDraft,
} from '@counterfoil/ledger';
import { isNegative, isZero, negate, roundAway, tidy, type Quantity } from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import { evaluate } from './evaluate';
import { parseExpression } from './expression-syntax';
import { standaloneEnvironment } from './standalone';
import { toHolding } from './value';

const capitalDeposit = 'capital/deposit';
const environment = standaloneEnvironment('2000-01-01', 'ledger');

export function checkBlueprint({ parameters, lines }: Blueprint): void {
  for (const { amount } of lines)
    parseExpression(
      arithmeticOf(amount, (name) => (parameters.includes(name) ? '1' : undefined)),
      environment.syntax,
    );
}

/** Each line is rounded by itself, and one that comes to nothing is left out. */
export function blueprintPostings(
  name: string,
  given: Record<string, Quantity>,
  catalog: Catalog,
): PostingDraft[] {
  const { parameters, lines, places = 2 } = catalog.get('blueprint', name) ?? builtIn(name, catalog);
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
  return lines.flatMap(({ account, side, amount, description, taxCode }): PostingDraft[] => {
    const expression = parseExpression(
      arithmeticOf(amount, (parameter) => values.get(parameter)),
      environment.syntax,
    );
    const quantity = roundAway(toHolding(evaluate(expression, { environment })).quantity, places);
    if (isNegative(quantity))
      throw new InputError(`the amount for ${account} comes to ${quantity}, and cannot be negative`);
    return isZero(quantity)
      ? []
      : [
          {
            account: accountNamed(account, catalog),
            amount: { quantity: side === 'debit' ? quantity : negate(quantity), commodity },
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
