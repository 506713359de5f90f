/**
 * What the statements need to know of a posting's entry. The projector keeps these in each series, so that a
 * statement can be added up from period totals. They follow from the chart of that moment, which `role` and `use`
 * record.
 */
import {
  isResult,
  roleOf,
  roleSpecs,
  rootOf,
  useOf,
  weightOf,
  type AccountUse,
  type Activity,
  type Catalog,
  type Entry,
  type Posting,
  type Role,
} from '@counterfoil/ledger';
import {
  absolute,
  Balance,
  compare,
  negateAmount,
  subtract,
  type Amount,
  type Quantity,
} from '@counterfoil/money';
import { nonCashParts } from './non-cash';

export interface FlowTraits {
  role?: Role;
  /** Only a use that bears on cash flows. */
  use?: AccountUse;
  unit?: string;
  stage?: 'opening' | 'closing';
  /** Only of a line that is not cash, in an entry that moves some. */
  activity?: Activity;
  /** The entry's operating cash flow is not all explained by income and working capital. */
  isUnexplained?: true;
  /** Part of the entry is settled without cash, so its flows cannot be taken from totals. */
  isPartlyCash?: true;
}

export interface RoleFinder {
  (account: string): Role | undefined;
  useOf?: (account: string) => AccountUse | undefined;
}

const flowUses: (AccountUse | undefined)[] = ['opening-balances', 'realised-exchange', 'unrealised-exchange'];

function remembered<Found>(find: (account: string) => Found): (account: string) => Found | undefined {
  const known = new Map<string, Found>();
  return (account) => (known.has(account) ? known : known.set(account, find(account))).get(account);
}

export function roleFinder(catalog: Catalog): RoleFinder {
  return Object.assign(
    remembered((account) => roleOf(account, catalog)),
    { useOf: remembered((account) => flowUses.find((use) => use === useOf(account, catalog))) },
  );
}

/** Left out of net income when operating cash flow is worked out from it. */
export const addedBack: (Role | undefined)[] = ['depreciation', 'amortisation', 'capital-gain'];

export function isWorkingCapital(role: Role | undefined): boolean {
  return (
    role === undefined || (role !== 'cash' && !isResult(role) && roleSpecs[role].activity === 'operating')
  );
}

interface Line {
  posting: Posting;
  traits: FlowTraits;
}

/** One for each posting. */
export function flowTraitsOf(entry: Entry, roles: RoleFinder): FlowTraits[] {
  const { unit, postings } = entry;
  const stage = stageOf(entry, roles);
  const lines = postings.map((posting): Line => {
    const { account } = posting;
    return { posting, traits: { role: roles(account), use: roles.useOf?.(account), unit, stage } };
  });
  const real = lines.filter(({ posting }) => posting.kind === undefined);
  if (stage === undefined && real.some(isCash)) assignActivities(entry, real);
  const traits = lines.map((line) => line.traits);
  const nonCash = nonCashParts(postings, traits);
  if (nonCash !== undefined) for (const own of traits) own.isPartlyCash = true;
  if (unexplainedFlow(postings, traits, nonCash).length > 0)
    for (const own of traits) own.isUnexplained = true;
  return traits;
}

/** An entry against opening-balance equity states what was there already, whatever kind it was given. */
function stageOf({ kind, payment, postings }: Entry, roles: RoleFinder): FlowTraits['stage'] {
  if (kind === 'opening' || kind === 'closing') return kind;
  const opens = postings.some(
    (posting) => posting.kind === undefined && roles.useOf?.(posting.account) === 'opening-balances',
  );
  return opens && payment === undefined ? 'opening' : undefined;
}

const isCash = ({ traits }: Line): boolean => traits.role === 'cash';
const isExchange = ({ traits: { use } }: Line): boolean =>
  use === 'realised-exchange' || use === 'unrealised-exchange';
const isInvestment = ({ traits: { role } }: Line): boolean =>
  role !== undefined && rootOf(role) === 'assets' && roleSpecs[role].activity !== 'operating';
const claims: (Role | undefined)[] = ['receivables', 'notes-receivable', 'prepaid', 'other-current-asset'];
const isDebtOrClaim = ({ traits: { role } }: Line): boolean =>
  role !== undefined && (rootOf(role) === 'liabilities' || claims.includes(role));

function assignActivities(entry: Entry, lines: Line[]): void {
  const others = lines.filter((line) => !isCash(line));
  const isRevalued = isRevaluation(entry, others);
  for (const line of others) {
    const { role } = (line.traits.role === 'capital-gain' ? (others.find(isInvestment) ?? line) : line)
      .traits;
    line.traits.activity =
      line.posting.activity ??
      (isRevalued ? 'exchange-effect' : role ? roleSpecs[role].activity : 'operating');
  }
  for (const { posting, traits } of isRevalued ? [] : others.filter(isExchange))
    traits.activity =
      posting.activity ??
      (traits.use === 'realised-exchange' ? realisedActivity(entry, lines) : 'exchange-effect');
}

export const isOfRevaluation = ({ document }: Entry): boolean =>
  document?.startsWith('revaluation-') === true;

/** It moves no money. Its gains and losses may cancel, and leave no line for the difference. */
function isRevaluation(entry: Entry, others: Line[]): boolean {
  return (
    isOfRevaluation(entry) ||
    (others.some(({ traits }) => traits.use === 'unrealised-exchange') &&
      others.every((line) => isExchange(line) || isDebtOrClaim(line)))
  );
}

/**
 * A difference on settling a debt or a claim is part of what was paid for it (IAS 7.25). One on the foreign cash
 * itself is no flow (IAS 7.28).
 */
function realisedActivity({ document = '' }: Entry, lines: Line[]): Activity | undefined {
  const others = lines.filter((line) => !isCash(line) && !isExchange(line));
  const isForeign = lines.some((line) => isCash(line) && line.posting.cost !== undefined);
  const size = ({ posting }: Line): Quantity => absolute(weightOf(posting).quantity);
  const [settled] = (isForeign ? others.filter(isDebtOrClaim) : others).sort((a, b) =>
    compare(size(b), size(a)),
  );
  if (settled !== undefined) return settled.traits.activity;
  // In the void of something that was refunded, the lines of the debt cancel each other.
  return /^(invoice|bill|payment|credit-note)-/.test(document) ? 'operating' : 'exchange-effect';
}

/**
 * An entry's operating cash flow, less what net income, exchange differences on cash and the changes in working
 * capital account for.
 */
export function unexplainedFlow(
  postings: Posting[],
  traits: FlowTraits[],
  nonCash = nonCashParts(postings, traits),
): Amount[] {
  let rest: Balance | undefined;
  for (const [index, posting] of postings.entries()) {
    if (posting.kind !== undefined) continue;
    const { role, stage, activity } = traits[index] ?? {};
    const isAccounted = isResult(role)
      ? stage !== 'closing' && !addedBack.includes(role)
      : stage === undefined && isWorkingCapital(role);
    const isLaidOut = activity === 'operating' || activity === 'exchange-effect';
    const withoutCash = nonCash?.[index];
    if (isAccounted === isLaidOut && withoutCash === undefined) continue;
    const weight = weightOf(posting);
    rest ??= new Balance();
    if (isAccounted) rest.add(weight);
    if (isLaidOut)
      rest.add(negateAmount({ ...weight, quantity: subtract(weight.quantity, withoutCash ?? '0') }));
  }
  return rest?.amounts() ?? [];
}
