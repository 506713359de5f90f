import { billCommands as routes, type TradeAnswer } from '@counterfoil/contract';
import {
  approveTrade,
  checkTotal,
  createTrade,
  editTrade,
  reverseWriteOff,
  setProgress,
  settleTrade,
  voidTrade,
  writeOff,
} from '@counterfoil/invoicing';
import { bills } from '@counterfoil/open-items';
import { payTrade, reversePayment } from '@counterfoil/payments';
import { review } from '@counterfoil/records';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordCommands } from '../records/record-commands';

@Controller()
export class BillsController implements Serves<typeof routes> {
  constructor(@Inject(RecordCommands) private readonly records: RecordCommands) {}

  @Route(routes.createBill)
  createBill(@Valid() input: Input<typeof routes.createBill>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) => createTrade(work, 'purchase', input.body));
  }

  @Route(routes.editBill)
  editBill(@Valid() input: Input<typeof routes.editBill>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) => editTrade(work, 'purchase', input.id, input.body));
  }

  @Route(routes.addBillLines)
  addBillLines(@Valid() input: Input<typeof routes.addBillLines>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) =>
      editTrade(work, 'purchase', input.id, input.body, 'add-lines'),
    );
  }

  @Route(routes.submitBill)
  submitBill(@Valid() input: Input<typeof routes.submitBill>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) =>
      review(work, bills, input.id, 'submit', input.body, checkTotal),
    );
  }

  @Route(routes.returnBill)
  returnBill(@Valid() input: Input<typeof routes.returnBill>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) =>
      review(work, bills, input.id, 'return', input.body, checkTotal),
    );
  }

  @Route(routes.cancelBill)
  cancelBill(@Valid() input: Input<typeof routes.cancelBill>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) =>
      review(work, bills, input.id, 'cancel', input.body, checkTotal),
    );
  }

  @Route(routes.approveBill)
  approveBill(@Valid() input: Input<typeof routes.approveBill>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) => approveTrade(work, 'purchase', input.id, input.body));
  }

  @Route(routes.setBillProgress)
  setBillProgress(@Valid() input: Input<typeof routes.setBillProgress>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) => setProgress(work, 'purchase', input.id, input.body));
  }

  @Route(routes.payBill)
  payBill(@Valid() input: Input<typeof routes.payBill>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) => payTrade(work, 'purchase', input.id, input.body));
  }

  @Route(routes.settleBill)
  settleBill(@Valid() input: Input<typeof routes.settleBill>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) => settleTrade(work, 'purchase', input.id, input.body));
  }

  @Route(routes.reverseBillPayment)
  reverseBillPayment(@Valid() input: Input<typeof routes.reverseBillPayment>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) => reversePayment(work, 'purchase', input.id, input.body));
  }

  @Route(routes.writeOffBill)
  writeOffBill(@Valid() input: Input<typeof routes.writeOffBill>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) => writeOff(work, 'purchase', input.id, input.body));
  }

  @Route(routes.reverseBillWriteOff)
  reverseBillWriteOff(@Valid() input: Input<typeof routes.reverseBillWriteOff>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) => reverseWriteOff(work, 'purchase', input.id, input.body));
  }

  @Route(routes.voidBill)
  voidBill(@Valid() input: Input<typeof routes.voidBill>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) => voidTrade(work, 'purchase', input.id, input.body));
  }
}
