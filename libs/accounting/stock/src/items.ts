import { refuse, roles, rootOf, type Role } from '@counterfoil/ledger';
import { decimalPlaces, withPlaces, type Quantity } from '@counterfoil/money';
import {
  accountOr,
  activeMaster,
  checkUnique,
  indexName,
  keyIndex,
  masterColumns,
  namedAccount,
  nextNumber,
  usualAccount,
  type IndexEntry,
  type Master,
  type MasterKind,
  type UnitOfWork,
} from '@counterfoil/records';

export const itemKinds = ['product', 'service', 'expense', 'inventory'] as const;
export const costTypes = ['labour', 'material', 'equipment', 'lump-sum', 'other'] as const;
export type ItemKind = (typeof itemKinds)[number];
export type CostType = (typeof costTypes)[number];

export interface UnitOfMeasure extends Master {
  abbreviation: string;
}

export interface Item extends Master {
  kind: ItemKind;
  costType: CostType;
  unitOfMeasure?: string;
  sku?: string;
  upc?: string;
  price?: Quantity;
  wholeUnits?: boolean;
  incomeAccount?: string;
  cogsAccount?: string;
  inventoryAccount?: string;
  expenseAccount?: string;
}

const allowedOn: Record<ItemKind, string[]> = {
  product: ['estimate', 'invoice', 'order', 'bill', 'stock document'],
  service: ['estimate', 'invoice'],
  expense: ['bill'],
  inventory: ['order', 'bill', 'stock document'],
};

const rolesUnder = (...roots: string[]): Role[] => roles.filter((role) => roots.includes(rootOf(role)));
const abbreviationIndex = (abbreviation: string): string =>
  keyIndex('unit-of-measure', 'abbreviation', abbreviation);
const skuIndex = (sku: string): string => keyIndex('item', 'sku', sku);

/** The inventory accounts that items name. */
export const stockAccountsIndex = indexName('stock-accounts');

export const isStocked = ({ kind }: Item): boolean => kind === 'product' || kind === 'inventory';

export const unitsOfMeasure: MasterKind<UnitOfMeasure, 'unit-of-measure'> = {
  name: 'unit-of-measure',
  path: 'units-of-measure',
  columns: (unit) => masterColumns(unit, unit.abbreviation),
  indexEntries: ({ id, abbreviation }) => [[abbreviationIndex(abbreviation), id, true]],
  complete(work, unit) {
    unit.abbreviation ??= unit.id;
    checkUnique(work, unitsOfMeasure, unit, 'abbreviation', abbreviationIndex(unit.abbreviation));
  },
};

export const items: MasterKind<Item, 'item'> = {
  name: 'item',
  path: 'items',
  columns: (item) => ({ ...masterColumns(item, item.sku, item.upc), parent: item.kind }),
  indexEntries({ id, sku, inventoryAccount }) {
    const entries: IndexEntry[] = sku === undefined ? [] : [[skuIndex(sku), id, true]];
    if (inventoryAccount !== undefined) entries.push([stockAccountsIndex, inventoryAccount, true]);
    return entries;
  },
  complete(work, item, before) {
    const { catalog } = work;
    const { kind = refuse('invalid_request', 'it is required', 'kind') } = item as Partial<Item>;
    item.costType ??= kind === 'service' ? 'labour' : kind === 'expense' ? 'other' : 'material';
    if ((kind === 'service' || kind === 'product') && (kind === 'service') !== (item.costType === 'labour'))
      refuse('invalid_item', 'a service is always labour, and a product never', 'costType');
    if (item.unitOfMeasure !== undefined && item.unitOfMeasure !== before?.unitOfMeasure)
      activeMaster(work, unitsOfMeasure, item.unitOfMeasure, 'unitOfMeasure');
    if (item.sku !== undefined) checkUnique(work, items, item, 'sku', skuIndex(item.sku));
    const account = (
      field: 'incomeAccount' | 'cogsAccount' | 'expenseAccount',
      usual: Role,
      ...roots: string[]
    ): void => {
      const given = item[field];
      item[field] =
        given === undefined
          ? usualAccount(catalog, usual)
          : namedAccount(catalog, given, field, rolesUnder(...roots));
    };
    if (kind === 'expense')
      account('expenseAccount', 'operating-expense', 'expenses', 'cost-of-sales', 'assets');
    else account('cogsAccount', 'cost-of-goods-sold', 'cost-of-sales', 'expenses');
    if (kind === 'product' || kind === 'service') account('incomeAccount', 'operating-income', 'income');
    if (isStocked(item))
      item.inventoryAccount = accountOr(catalog, item.inventoryAccount, 'inventoryAccount', 'inventory');
    for (const field of ['kind', 'inventoryAccount', 'unitOfMeasure'] as const)
      if (before?.[field] !== undefined && before[field] !== item[field])
        refuse('invalid_item', 'it cannot change once it is set; make another item', field);
    item.number ??= nextNumber(work, items, item, kind);
  },
};

/** By its id, number or SKU, if it may stand on such a document in that quantity. */
export function itemOn(
  work: UnitOfWork,
  document: string,
  name: string,
  quantity: Quantity,
  place: string,
): Item {
  const bySku = work.get(items, name)
    ? undefined
    : work.listed(items, skuIndex(name)).find(({ sku }) => sku === name);
  const item = activeMaster(work, items, bySku?.id ?? name, `${place}.item`);
  if (!allowedOn[item.kind].includes(document))
    refuse(
      'wrong_item_kind',
      `${item.name} is of the kind ${item.kind}, which no ${document} takes`,
      `${place}.item`,
    );
  if (item.wholeUnits && decimalPlaces(withPlaces(quantity, 0)) > 0)
    refuse('invalid_quantity', `${item.name} comes only in whole units`, `${place}.quantity`);
  return item;
}
