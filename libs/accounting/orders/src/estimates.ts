/** An estimate posts nothing. Once approved it is a contract, to which orders, bills and invoices are bound. */
import { refuse, type RecordKindName } from '@counterfoil/ledger';
import { isNegative, isZero, proportion, subtract, type Quantity } from '@counterfoil/money';
import { boundIndex } from '@counterfoil/open-items';
import { customers } from '@counterfoil/parties';
import {
  activeMaster,
  bookCurrencyOf,
  checkUnit,
  datedSort,
  documentFor,
  draftFor,
  isLive,
  isPositive,
  linesAfter,
  Minor,
  nameOf,
  nextNumber,
  reach,
  recordIndex,
  reviewActions,
  type Annotated,
  type Dated,
  type Document,
  type DocumentKind,
  type DraftEdit,
  type UnitOfWork,
} from '@counterfoil/records';
import { itemOn, items, type CostType } from '@counterfoil/stock';

export const estimateTerms = ['fixed-price', 'target-price', 'time-and-materials', 'other'] as const;
type CostGroup = Exclude<CostType, 'lump-sum'>;

export interface EstimateLineInput {
  item: string;
  description?: string;
  quantity?: Quantity;
  unitCost?: Quantity;
  price?: Quantity;
  unit?: string;
}

export interface EstimateInput extends Annotated, Dated {
  party?: string;
  title?: string;
  terms?: (typeof estimateTerms)[number];
  lines?: EstimateLineInput[];
  approve?: boolean;
}

export interface Estimate extends Document {
  party: string;
  partyName: string;
  title: string;
  terms: (typeof estimateTerms)[number];
  currency: string;
  lines: (EstimateLineInput & {
    description: string;
    quantity: Quantity;
    costGroup: CostGroup;
    cost: Quantity;
    revenue: Quantity;
  })[];
  costs: Record<CostGroup, Quantity>;
  cost: Quantity;
  revenue: Quantity;
  profit: Quantity;
  /** Profit over revenue, and over cost. Null where that is zero. */
  margin: Quantity | null;
  markup: Quantity | null;
}

const ratioPlaces = 4;

export const estimates: DocumentKind<Estimate, 'estimate'> = {
  name: 'estimate',
  path: 'estimates',
  actions: { ...reviewActions, complete: ['approved'], void: ['approved'] },
  columns: ({ id, date, state, party, partyName, title }) => ({
    sort: datedSort(date, id),
    date,
    state,
    party,
    text: [partyName, title],
  }),
};

export function saveEstimate(
  work: UnitOfWork,
  name: string | undefined,
  input: EstimateInput,
  action: DraftEdit = 'edit',
): Estimate {
  const { before, document } = draftFor(work, estimates, name, action, input);
  const party = activeMaster(
    work,
    customers,
    input.party ?? before?.party ?? refuse('invalid_request', 'it is required', 'party'),
    'party',
  );
  const minor = new Minor(bookCurrencyOf(work));
  const given = linesAfter(action, before?.lines, input.lines);
  const estimate: Estimate = {
    ...document,
    party: party.id,
    partyName: party.name,
    currency: minor.currency,
    title: input.title ?? before?.title ?? refuse('invalid_request', 'it is required', 'title'),
    terms: input.terms ?? before?.terms ?? 'fixed-price',
    ...figuresOf(work, given, minor),
  };
  estimate.number ??= nextNumber(work, estimates, estimate);
  if (input.approve) {
    checkEstimate(estimate);
    reach(estimate, 'approved', estimate.date);
  }
  work.save(estimates, estimate, input.approve ? 'approve' : before ? action : 'create');
  return estimate;
}

export function checkEstimate({ cost, revenue }: Estimate): void {
  if (!isPositive(cost) || !isPositive(revenue))
    refuse('empty_document', 'it needs a line, with cost and revenue above zero', 'lines');
}

export function moveEstimate(
  work: UnitOfWork,
  name: string,
  action: 'approve' | 'complete' | 'void',
  { date = work.today }: Dated,
): void {
  const estimate = documentFor(work, estimates, name, action);
  if (action === 'approve') estimate.date = date;
  if (date < estimate.date)
    refuse('date_too_early', `${date} is before its approval, on ${estimate.date}`, 'date');
  const indexes =
    action === 'void'
      ? Array.from(work.index<RecordKindName>(boundIndex(estimate.id)), ([id, kind]) => recordIndex(kind, id))
      : [];
  work.need({ indexes });
  const bound = indexes
    .map((index) => work.index<Document & { contract?: string }>(index).get(''))
    .find((own) => own?.contract === estimate.id && isLive(own));
  if (bound !== undefined)
    refuse('contract_in_use', `${nameOf(bound)} is bound to it; void or cancel that first`);
  reach(estimate, ({ approve: 'approved', complete: 'completed', void: 'void' } as const)[action], date);
  work.save(estimates, estimate, action);
}

export function bindContract(work: UnitOfWork, name: string): Estimate {
  const estimate = work.copyOf(estimates, name, 'contract');
  return estimate.state === 'approved'
    ? estimate
    : refuse(
        'wrong_state',
        `${nameOf(estimate)} is ${estimate.state}; only an approved one takes documents`,
        'contract',
      );
}

function figuresOf(
  work: UnitOfWork,
  inputs: EstimateLineInput[],
  minor: Minor,
): Pick<Estimate, 'lines' | 'costs' | 'cost' | 'revenue' | 'profit' | 'margin' | 'markup'> {
  work.needRecords(
    items,
    inputs.map(({ item }) => item),
  );
  const lines = inputs.map(
    ({ item: name, quantity = '1', unitCost = '0', unit, ...given }, index): Estimate['lines'][number] => {
      const item = itemOn(work, 'estimate', name, quantity, `lines[${index}]`);
      const { price = item.price ?? '0', description = item.name } = given;
      if ([quantity, unitCost, price].some(isNegative))
        refuse('invalid_amount', 'nothing on it can be negative', `lines[${index}]`);
      checkUnit(work.catalog, unit, `lines[${index}].unit`);
      return {
        item: item.id,
        description,
        quantity,
        unitCost,
        price,
        unit,
        costGroup: item.costType === 'lump-sum' ? 'other' : item.costType,
        cost: minor.times(quantity, unitCost),
        revenue: minor.times(quantity, price),
      };
    },
  );
  const costOf = (group?: CostGroup): Quantity =>
    minor.sum(lines.map((line) => ((group ?? line.costGroup) === line.costGroup ? line.cost : undefined)));
  const [cost, revenue] = [costOf(), minor.sum(lines.map((line) => line.revenue))];
  const profit = subtract(revenue, cost);
  const over = (whole: Quantity): Quantity | null =>
    isZero(whole) ? null : proportion(profit, '1', whole, ratioPlaces);
  const costs = {
    labour: costOf('labour'),
    material: costOf('material'),
    equipment: costOf('equipment'),
    other: costOf('other'),
  };
  return { lines, costs, cost, revenue, profit, margin: over(revenue), markup: over(cost) };
}
