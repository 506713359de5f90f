import {
  paymentQueries as routes,
  type BankAccountAnswer,
  type BankAccountPage,
  type BankAccountRecord,
  type PaymentAnswer,
  type PaymentPage,
  type ReceiptAnswer,
  type ReceiptPage,
  type RevaluationAnswer,
  type RevaluationPage,
} from '@counterfoil/contract';
import { payments } from '@counterfoil/open-items';
import { bankAccounts, receipts, revaluations } from '@counterfoil/payments';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordReads } from '../records/record-reads';

@Controller()
export class PaymentsController implements Serves<typeof routes> {
  constructor(@Inject(RecordReads) private readonly records: RecordReads) {}

  @Route(routes.listBankAccounts)
  async listBankAccounts(
    @Valid() { book, query }: Input<typeof routes.listBankAccounts>,
  ): Promise<BankAccountPage> {
    const page = await this.records.list(book, bankAccounts, query);
    return { ...page, records: page.records.map(masked) };
  }

  @Route(routes.getBankAccount)
  getBankAccount(
    @Valid() { book, id, query }: Input<typeof routes.getBankAccount>,
  ): Promise<BankAccountAnswer> {
    return this.records.one(book, bankAccounts, id, query);
  }

  @Route(routes.listPayments)
  listPayments(@Valid() { book, query }: Input<typeof routes.listPayments>): Promise<PaymentPage> {
    return this.records.list(book, payments, query);
  }

  @Route(routes.getPayment)
  getPayment(@Valid() { book, id, query }: Input<typeof routes.getPayment>): Promise<PaymentAnswer> {
    return this.records.one(book, payments, id, query);
  }

  @Route(routes.listReceipts)
  listReceipts(@Valid() { book, query }: Input<typeof routes.listReceipts>): Promise<ReceiptPage> {
    return this.records.list(book, receipts, query);
  }

  @Route(routes.getReceipt)
  getReceipt(@Valid() { book, id, query }: Input<typeof routes.getReceipt>): Promise<ReceiptAnswer> {
    return this.records.one(book, receipts, id, query);
  }

  @Route(routes.listRevaluations)
  listRevaluations(
    @Valid() { book, query }: Input<typeof routes.listRevaluations>,
  ): Promise<RevaluationPage> {
    return this.records.list(book, revaluations, query);
  }

  @Route(routes.getRevaluation)
  getRevaluation(
    @Valid() { book, id, query }: Input<typeof routes.getRevaluation>,
  ): Promise<RevaluationAnswer> {
    return this.records.one(book, revaluations, id, query);
  }
}

const shownDigits = 4;

function masked(account: BankAccountRecord): BankAccountRecord {
  const { accountNumber } = account;
  return { ...account, accountNumber: accountNumber && `…${accountNumber.slice(-shownDigits)}` };
}
