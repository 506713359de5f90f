import type { Presented } from '@counterfoil/business';
import type { TaxCode, TaxItem, TaxReport, TaxReturn } from '@counterfoil/tax';
import type { Positioned } from '../common/answers';
import type { RecordPage } from '../records/answers';

export type TaxCodeRecord = Presented<TaxCode>;
export type TaxCodeAnswer = TaxCodeRecord & Positioned;
export type TaxCodePage = RecordPage<TaxCodeRecord>;

export type TaxAnswer = Positioned & TaxReport;

export interface TaxEntriesAnswer extends Positioned {
  from: string;
  to: string;
  /** How many fit, on all pages. */
  count: number;
  items: TaxItem[];
  /** The `offset` of the next page, if there is one. Ask for it with `asOf` set to this position. */
  next?: number;
}

export type TaxReturnRecord = Presented<TaxReturn>;
export type TaxReturnAnswer = TaxReturnRecord & Positioned;
export type TaxReturnPage = RecordPage<TaxReturnRecord>;
/** `report` has the figures as they were when it was filed. */
export type FiledReturnAnswer = TaxReturnAnswer & { report: TaxReport };
