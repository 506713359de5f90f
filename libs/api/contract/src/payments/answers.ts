import type { Presented } from '@counterfoil/business';
import type { Payment } from '@counterfoil/open-items';
import type { BankAccount, Receipt, Revaluation } from '@counterfoil/payments';
import type { Positioned } from '../common/answers';
import type { RecordPage } from '../records/answers';

export type BankAccountRecord = Presented<BankAccount>;
export type BankAccountAnswer = BankAccountRecord & Positioned;
export type BankAccountPage = RecordPage<BankAccountRecord>;

export type PaymentRecord = Presented<Payment>;
export type PaymentAnswer = PaymentRecord & Positioned;
export type PaymentPage = RecordPage<PaymentRecord>;

export type ReceiptRecord = Presented<Receipt>;
export type ReceiptAnswer = ReceiptRecord & Positioned;
export type ReceiptPage = RecordPage<ReceiptRecord>;

export type RevaluationRecord = Presented<Revaluation>;
export type RevaluationAnswer = RevaluationRecord & Positioned;
export type RevaluationPage = RecordPage<RevaluationRecord>;
