import type { IsoDate } from '@counterfoil/calendar';
import type { Presented } from '@counterfoil/business';
import type { PipelineRow, StockReconciliation } from '@counterfoil/orders';
import type {
  Item,
  MovementSet,
  StockDocument,
  StockLedger,
  StockOnHand,
  TurnoverRow,
  UnitOfMeasure,
} from '@counterfoil/stock';
import type { Positioned } from '../common/answers';
import type { RecordPage } from '../records/answers';

export type ItemRecord = Presented<Item>;
export type ItemAnswer = ItemRecord & Positioned;
export type ItemPage = RecordPage<ItemRecord>;

export type UnitOfMeasureRecord = Presented<UnitOfMeasure>;
export type UnitOfMeasureAnswer = UnitOfMeasureRecord & Positioned;
export type UnitOfMeasurePage = RecordPage<UnitOfMeasureRecord>;

export type StockLedgerRecord = Presented<StockLedger>;
export type StockLedgerAnswer = StockLedgerRecord & Positioned;
export type StockLedgerPage = RecordPage<StockLedgerRecord>;

export type StockDocumentRecord = Presented<StockDocument>;
export type StockDocumentAnswer = StockDocumentRecord & Positioned;
export type StockDocumentPage = RecordPage<StockDocumentRecord>;

export type MovementSetRecord = Presented<MovementSet>;
export type MovementSetAnswer = MovementSetRecord & Positioned;
export type MovementSetPage = RecordPage<MovementSetRecord>;

export type StockAnswer = Positioned & StockOnHand & { currency: string };
export type StockReconciliationAnswer = Positioned & StockReconciliation & { currency: string };

export interface RemainsAnswer extends Positioned {
  rows: Record<'dimensions' | 'resources', Record<string, string>>[];
}

export interface TurnoverAnswer extends Positioned {
  from: IsoDate;
  to: IsoDate;
  rows: TurnoverRow[];
}

export interface PipelineAnswer extends Positioned {
  rows: PipelineRow[];
}
