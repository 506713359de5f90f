import {
  paymentCommands as routes,
  type BankAccountAnswer,
  type PaymentAnswer,
  type PaymentBody,
  type ReceiptAnswer,
  type RevaluationAnswer,
} from '@counterfoil/contract';
import { payments } from '@counterfoil/open-items';
import {
  applyFunds,
  bankAccounts,
  receipts,
  recordPayment,
  recordReceipt,
  refundFunds,
  revaluations,
  revalue,
  unapplyFunds,
  voidPayment,
  voidReceipt,
  voidRevaluation,
  type PaymentInput,
} from '@counterfoil/payments';
import { saveMaster } from '@counterfoil/records';
import { invalidField, Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordCommands } from '../records/record-commands';

@Controller()
export class PaymentsController implements Serves<typeof routes> {
  constructor(@Inject(RecordCommands) private readonly records: RecordCommands) {}

  @Route(routes.createBankAccount)
  createBankAccount(@Valid() input: Input<typeof routes.createBankAccount>): Promise<BankAccountAnswer> {
    return this.records.run(input, bankAccounts, (work) =>
      saveMaster(work, bankAccounts, undefined, input.body),
    );
  }

  @Route(routes.putBankAccount)
  putBankAccount(@Valid() input: Input<typeof routes.putBankAccount>): Promise<BankAccountAnswer> {
    return this.records.run(input, bankAccounts, (work) =>
      saveMaster(work, bankAccounts, input.id, input.body),
    );
  }

  @Route(routes.recordPayment)
  recordPayment(@Valid() input: Input<typeof routes.recordPayment>): Promise<PaymentAnswer> {
    return this.records.run(input, payments, (work) => recordPayment(work, paymentOf(input.body)));
  }

  @Route(routes.applyPayment)
  applyPayment(@Valid() input: Input<typeof routes.applyPayment>): Promise<PaymentAnswer> {
    return this.records.run(input, payments, (work) => applyFunds(work, payments, input.id, input.body));
  }

  @Route(routes.unapplyPayment)
  unapplyPayment(@Valid() input: Input<typeof routes.unapplyPayment>): Promise<PaymentAnswer> {
    return this.records.run(input, payments, (work) => unapplyFunds(work, payments, input.id, input.body));
  }

  @Route(routes.refundPayment)
  refundPayment(@Valid() input: Input<typeof routes.refundPayment>): Promise<PaymentAnswer> {
    return this.records.run(input, payments, (work) => refundFunds(work, payments, input.id, input.body));
  }

  @Route(routes.voidPayment)
  voidPayment(@Valid() input: Input<typeof routes.voidPayment>): Promise<PaymentAnswer> {
    return this.records.run(input, payments, (work) => voidPayment(work, input.id, input.body));
  }

  @Route(routes.recordReceipt)
  recordReceipt(@Valid() input: Input<typeof routes.recordReceipt>): Promise<ReceiptAnswer> {
    return this.records.run(input, receipts, (work) => recordReceipt(work, input.body));
  }

  @Route(routes.voidReceipt)
  voidReceipt(@Valid() input: Input<typeof routes.voidReceipt>): Promise<ReceiptAnswer> {
    return this.records.run(input, receipts, (work) => voidReceipt(work, input.id, input.body));
  }

  @Route(routes.revalue)
  revalue(@Valid() input: Input<typeof routes.revalue>): Promise<RevaluationAnswer> {
    return this.records.run(input, revaluations, (work) => revalue(work, input.body));
  }

  @Route(routes.voidRevaluation)
  voidRevaluation(@Valid() input: Input<typeof routes.voidRevaluation>): Promise<RevaluationAnswer> {
    return this.records.run(input, revaluations, (work) => voidRevaluation(work, input.id));
  }
}

function paymentOf({ onAccount, ...payment }: PaymentBody): PaymentInput {
  if (onAccount && payment.allocations) throw invalidField('onAccount', 'give it or allocations, not both');
  return onAccount ? { ...payment, allocations: [] } : payment;
}
