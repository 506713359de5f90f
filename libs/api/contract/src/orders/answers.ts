import type { Presented } from '@counterfoil/business';
import type { ContractSummary, Estimate, Order } from '@counterfoil/orders';
import type { Positioned } from '../common/answers';
import type { RecordPage } from '../records/answers';

export type OrderRecord = Presented<Order>;
export type OrderAnswer = OrderRecord & Positioned;
export type OrderPage = RecordPage<OrderRecord>;

export type EstimateRecord = Presented<Estimate>;
export type EstimateAnswer = EstimateRecord & Positioned;
export type EstimatePage = RecordPage<EstimateRecord>;

export type ContractSummaryAnswer = Positioned & ContractSummary;
