import type { IsoDate } from '@counterfoil/calendar';
import type { Quantity } from '@counterfoil/money';
import { datedSort, type Document, type DocumentKind, type Holding } from '@counterfoil/records';

export const stockDocumentTypes = ['receipt', 'issue', 'transfer', 'count'] as const;

export interface StockLineInput {
  /** The built-in one, unless it is given. */
  ledger?: string;
  item?: string;
  warehouse?: string;
  toWarehouse?: string;
  /** In a count, what was counted. */
  quantity?: Quantity;
  unitCost?: Quantity;
  /** These three are for any other ledger. `to` holds the dimensions that a transfer changes. */
  dimensions?: Record<string, string>;
  to?: Record<string, string>;
  resources?: Record<string, Quantity>;
  comment?: string;
}

export interface StockLine extends StockLineInput {
  description?: string;
  /** In a revaluation, the day on which the value moved. */
  date?: IsoDate;
  /** What moved. In a count, the surplus, or below zero the shortage. */
  value?: Quantity;
  count?: Record<'recorded' | 'recordedValue' | 'countedValue' | 'difference', Quantity> & {
    averageCost?: Quantity;
  };
}

export interface StockDocument extends Document {
  /** A revaluation corrects the cost of other movements. One is made whenever a command changes such a cost. */
  type: (typeof stockDocumentTypes)[number] | 'revaluation';
  lines: StockLine[];
  /** The account that takes the other side of the inventory posting. */
  account?: string;
  unit?: string;
  /** The document that led to a revaluation. */
  cause?: string;
  bookCurrency: string;
  held: Holding[];
  entries: string[];
  movements: string[];
}

export const stockDocuments: DocumentKind<StockDocument, 'stock-document'> = {
  name: 'stock-document',
  path: 'stock-documents',
  actions: { accept: ['draft'], cancel: ['draft'], void: ['posted'] },
  unavailableActions: ({ type }) => [type === 'revaluation' && 'void'],
  columns: ({ id, date, state, type, lines }) => ({
    sort: datedSort(date, id),
    date,
    state,
    parent: type,
    text: lines.map(({ description }) => description),
  }),
};
