/**
 * What the statements need to know of a posting's entry. The projector keeps these in each series, so that a
 * statement can be added up from period totals. They follow from the roles of that moment, which `role` records.
 */
import {
  isResult,
  roleSpecs,
  rootOf,
  weightOf,
  type Activity,
  type Entry,
  type Posting,
  type Role,
} from '@counterfoil/ledger';
import { Balance, negateAmount, type Amount } from '@counterfoil/money';

export interface FlowTraits {
  role?: Role;
  unit?: string;
  stage?: 'opening' | 'closing';
  /** Only of a line that is not cash, in an entry that moves some. */
  activity?: Activity;
  /** The entry's operating cash flow is not all explained by income and working capital. */
  isUnexplained?: true;
}

export type RoleFinder = (account: string) => Role | undefined;

/** Left out of net income when operating cash flow is worked out from it. */
export const addedBack: (Role | undefined)[] = ['depreciation', 'amortisation', 'capital-gain'];

export function isWorkingCapital(role: Role | undefined): boolean {
  return (
    role === undefined || (role !== 'cash' && !isResult(role) && roleSpecs[role].activity === 'operating')
  );
}

/** One for each posting. */
export function flowTraitsOf(entry: Entry, roleOf: RoleFinder): FlowTraits[] {
  const { unit, kind, postings } = entry;
  const stage = kind === 'opening' || kind === 'closing' ? kind : undefined;
  const roles = postings.map((posting) => roleOf(posting.account));
  const movesCash =
    stage === undefined &&
    roles.some((role, index) => role === 'cash' && postings[index]?.kind === undefined);
  const sold = roles.find(
    (role) => role !== undefined && rootOf(role) === 'assets' && roleSpecs[role].activity !== 'operating',
  );
  const traits = roles.map((role, index): FlowTraits => {
    const deciding = role === 'capital-gain' ? (sold ?? role) : role;
    const activity =
      movesCash && role !== 'cash'
        ? (postings[index]?.activity ?? (deciding ? roleSpecs[deciding].activity : 'operating'))
        : undefined;
    return { role, unit, stage, activity };
  });
  return unexplainedFlow(postings, traits).length === 0
    ? traits
    : traits.map((own) => ({ ...own, isUnexplained: true }));
}

/** An entry's operating cash flow, less what net income and the changes in working capital account for. */
export function unexplainedFlow(postings: Posting[], traits: FlowTraits[]): Amount[] {
  let rest: Balance | undefined;
  for (const [index, posting] of postings.entries()) {
    const { role, stage, activity } = traits[index] ?? {};
    const isAccounted = isResult(role)
      ? stage !== 'closing' && !addedBack.includes(role)
      : stage === undefined && isWorkingCapital(role);
    if (posting.kind === undefined && isAccounted !== (activity === 'operating'))
      (rest ??= new Balance()).add(isAccounted ? weightOf(posting) : negateAmount(weightOf(posting)));
  }
  return rest?.amounts() ?? [];
}
