/** Saying where a line's amount goes: by hand, or by rules on its text. */
import { refuse } from '@counterfoil/ledger';
import { isNegative, isZero, type Quantity } from '@counterfoil/money';
import { customers, vendors } from '@counterfoil/parties';
import { bankAccounts, currencyOfAccount, receiptRules, type ReceiptType } from '@counterfoil/payments';
import {
  activeMaster,
  bookCurrencyOf,
  checkUnit,
  equals,
  indexName,
  masterColumns,
  Minor,
  namedAccount,
  sum,
  type Master,
  type MasterKind,
  type UnitOfWork,
} from '@counterfoil/records';
import { taxCodes } from '@counterfoil/tax';
import { compareText, InputError, Pattern } from '@counterfoil/text';
import type { LineChanges } from './job-changes';
import type { LineMapping, LinePart, StatementLine } from './records';

export interface ImportRule extends Master, LineMapping {
  /** A regular expression, tried on the description without regard to case. */
  pattern: string;
  bankAccount?: string;
  direction?: 'in' | 'out';
  /** Such lines are ignored. */
  ignore?: boolean;
  /** Higher ones are tried first, and equal ones by id. The first that fits is used. */
  priority?: number;
}

const importRulesMax = 1_000;
const allRules = indexName('import-rules');

export const importRules: MasterKind<ImportRule, 'import-rule'> = {
  name: 'import-rule',
  path: 'import-rules',
  columns: (rule) => ({ ...masterColumns(rule, rule.pattern, rule.account), party: rule.bankAccount }),
  indexEntries: (rule) => [[allRules, rule.id, rule.inactive ? null : rule]],
  complete(work, rule) {
    if (rule.inactive) return;
    const active = work.index(allRules);
    if (!active.has(rule.id) && active.size >= importRulesMax)
      refuse('too_many_rules', `a book may have at most ${importRulesMax} active rules`);
    try {
      new Pattern(rule.pattern || refuse('invalid_request', 'it is required', 'pattern'));
    } catch (error) {
      if (error instanceof InputError) refuse('invalid_request', error.message, 'pattern');
      throw error;
    }
    rule.bankAccount &&= activeMaster(work, bankAccounts, rule.bankAccount, 'bankAccount').id;
    Object.assign(rule, checkedMapping(work, rule, ''));
    if (!rule.ignore && !isMapped(rule))
      refuse('invalid_request', 'a rule needs an account or a party, or to ignore', 'account');
  },
};

const isMapped = ({ account, customer, vendor }: LineMapping): boolean =>
  (account ?? customer ?? vendor) !== undefined;

function checkedMapping(
  work: UnitOfWork,
  { account, unit, customer, vendor, receiptType, note, taxCode }: LineMapping,
  place: string,
): LineMapping {
  checkUnit(work.catalog, unit, `${place}unit`);
  if (customer !== undefined && vendor !== undefined)
    refuse('wrong_party', 'give a customer or a vendor, not both', `${place}vendor`);
  const side = customer === undefined ? (vendor === undefined ? undefined : 'purchase') : 'sale';
  const wanted = receiptType === undefined ? side : receiptRules[receiptType].side;
  if (wanted !== side)
    refuse(
      'wrong_party',
      `this type needs ${{ sale: 'a customer', purchase: 'a vendor', none: 'no party' }[wanted ?? 'none']}`,
      `${place}receiptType`,
    );
  if (taxCode !== undefined && receiptType === 'transfer')
    refuse('invalid_request', 'a transfer has no tax', `${place}taxCode`);
  return {
    taxCode: taxCode && activeMaster(work, taxCodes, taxCode, `${place}taxCode`).id,
    account: account && namedAccount(work.catalog, account, `${place}account`),
    customer: customer && activeMaster(work, customers, customer, `${place}customer`).id,
    vendor: vendor && activeMaster(work, vendors, vendor, `${place}vendor`).id,
    ...{ unit, receiptType, note },
  };
}

export function receiptTypeOf(
  { receiptType, customer, vendor }: LineMapping,
  amount: Quantity,
): ReceiptType | undefined {
  if (receiptType !== undefined) return receiptType;
  if (customer !== undefined) return isNegative(amount) ? 'customer-refund' : 'sale';
  return vendor === undefined ? undefined : isNegative(amount) ? 'expense' : 'expense-refund';
}

const goesTheRightWay = ({ receiptType: type }: LineMapping, amount: Quantity): boolean =>
  type === undefined || type === 'transfer' || receiptRules[type].isIn !== isNegative(amount);

/** A line is ready once its parts add up to it and each has somewhere to go. */
export function setParts(line: StatementLine, parts: LinePart[], unbundled?: boolean): void {
  const isPlaced = (part: LinePart): boolean =>
    part.account !== line.account &&
    (part.account !== undefined || (isMapped(part) && part.receiptType !== 'debt-payment'));
  const isReady = parts.every(isPlaced) && equals(sum(parts.map(({ amount }) => amount)), line.amount);
  Object.assign(line, { parts, unbundled, state: isReady ? 'ready' : 'pending' });
}

function checkOtherAmount(work: UnitOfWork, part: LinePart, currency: string, field: string): void {
  const held = currencyOfAccount(work, part.account ?? '') ?? bookCurrencyOf(work);
  if (held === currency || (receiptTypeOf(part, part.amount) ?? 'transfer') !== 'transfer')
    refuse('invalid_request', 'only an entry or a transfer to an account in another currency has it', field);
  new Minor(held).positive(part.otherAmount ?? '0', field);
}

export function splitLine(
  changes: LineChanges,
  id: string,
  given: Partial<LinePart>[],
  unbundled?: boolean,
): void {
  const isSplit = given.length > 1;
  changes.change(id, isSplit ? 'split' : 'map', ['pending', 'ready'], (line, job) => {
    const parts = given.map(({ amount = line.amount, otherAmount, ...mapping }, index): LinePart => {
      const place = isSplit ? `parts[${index}].` : '';
      const part = { amount, otherAmount, ...checkedMapping(changes.work, mapping, place) };
      if (otherAmount !== undefined)
        checkOtherAmount(changes.work, part, job.currency, `${place}otherAmount`);
      if (isSplit && isZero(amount)) refuse('invalid_amount', 'a part cannot be zero', `${place}amount`);
      if (part.account === line.account)
        refuse('invalid_request', "that is the statement's own account", `${place}account`);
      if (!goesTheRightWay(part, unbundled ? amount : line.amount))
        refuse(
          'wrong_direction',
          `the money goes the other way in a receipt of this type`,
          `${place}receiptType`,
        );
      return part;
    });
    for (const field of unbundled ? [] : (['unit', 'customer', 'vendor', 'receiptType'] as const)) {
      const [value, other] = new Set(parts.flatMap((part) => part[field] ?? []));
      if (other !== undefined)
        refuse('invalid_request', `one entry has one ${field}; split it unbundled instead`, 'parts');
      for (const part of parts) Object.assign(part, { [field]: value });
    }
    setParts(line, parts, unbundled);
    delete line.rule;
    delete line.review?.isHeld;
  });
}

/** Returns what maps or ignores a pending line by the first rule that fits, and says whether one did. */
export function rulesFor(work: UnitOfWork, bankAccount: string): (line: StatementLine) => boolean {
  const rules = [...work.index<ImportRule>(allRules).values()]
    .filter((rule) => (rule.bankAccount ?? bankAccount) === bankAccount)
    .sort((a, b) => (b.priority ?? 0) - (a.priority ?? 0) || compareText(a.id, b.id))
    .map((rule) => ({ rule, pattern: new Pattern(rule.pattern.normalize()) }));
  return (line) => {
    const { amount, description } = line;
    const direction = isNegative(amount) ? 'out' : 'in';
    const rule = rules.find(
      ({ rule: own, pattern }) =>
        (own.direction ?? direction) === direction &&
        own.account !== line.account &&
        goesTheRightWay(own, amount) &&
        pattern.test(description),
    )?.rule;
    if (rule === undefined) return false;
    const { account, unit, customer, vendor, receiptType, note, taxCode } = rule;
    line.rule = rule.id;
    if (rule.ignore) Object.assign(line, { state: 'ignored', reason: `the rule ${rule.name}` });
    else setParts(line, [{ amount, account, unit, customer, vendor, receiptType, note, taxCode }]);
    return true;
  };
}
