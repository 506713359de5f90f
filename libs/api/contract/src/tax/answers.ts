import type { Presented } from '@counterfoil/business';
import type { TaxCode, TaxReport } from '@counterfoil/tax';
import type { Positioned } from '../common/answers';
import type { RecordPage } from '../records/answers';

export type TaxCodeRecord = Presented<TaxCode>;
export type TaxCodeAnswer = TaxCodeRecord & Positioned;
export type TaxCodePage = RecordPage<TaxCodeRecord>;

export type TaxAnswer = Positioned & TaxReport;
