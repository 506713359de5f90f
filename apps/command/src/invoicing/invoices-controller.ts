import { invoiceCommands as routes, type TradeAnswer } from '@counterfoil/contract';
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
import { invoices } from '@counterfoil/open-items';
import { payTrade, reversePayment } from '@counterfoil/payments';
import { review } from '@counterfoil/records';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordCommands } from '../records/record-commands';

@Controller()
export class InvoicesController implements Serves<typeof routes> {
  constructor(@Inject(RecordCommands) private readonly records: RecordCommands) {}

  @Route(routes.createInvoice)
  createInvoice(@Valid() input: Input<typeof routes.createInvoice>): Promise<TradeAnswer> {
    return this.records.run(input, invoices, (work) => createTrade(work, 'sale', input.body));
  }

  @Route(routes.editInvoice)
  editInvoice(@Valid() input: Input<typeof routes.editInvoice>): Promise<TradeAnswer> {
    return this.records.run(input, invoices, (work) => editTrade(work, 'sale', input.id, input.body));
  }

  @Route(routes.addInvoiceLines)
  addInvoiceLines(@Valid() input: Input<typeof routes.addInvoiceLines>): Promise<TradeAnswer> {
    return this.records.run(input, invoices, (work) =>
      editTrade(work, 'sale', input.id, input.body, 'add-lines'),
    );
  }

  @Route(routes.submitInvoice)
  submitInvoice(@Valid() input: Input<typeof routes.submitInvoice>): Promise<TradeAnswer> {
    return this.records.run(input, invoices, (work) =>
      review(work, invoices, input.id, 'submit', input.body, checkTotal),
    );
  }

  @Route(routes.returnInvoice)
  returnInvoice(@Valid() input: Input<typeof routes.returnInvoice>): Promise<TradeAnswer> {
    return this.records.run(input, invoices, (work) =>
      review(work, invoices, input.id, 'return', input.body, checkTotal),
    );
  }

  @Route(routes.cancelInvoice)
  cancelInvoice(@Valid() input: Input<typeof routes.cancelInvoice>): Promise<TradeAnswer> {
    return this.records.run(input, invoices, (work) =>
      review(work, invoices, input.id, 'cancel', input.body, checkTotal),
    );
  }

  @Route(routes.approveInvoice)
  approveInvoice(@Valid() input: Input<typeof routes.approveInvoice>): Promise<TradeAnswer> {
    return this.records.run(input, invoices, (work) => approveTrade(work, 'sale', input.id, input.body));
  }

  @Route(routes.setInvoiceProgress)
  setInvoiceProgress(@Valid() input: Input<typeof routes.setInvoiceProgress>): Promise<TradeAnswer> {
    return this.records.run(input, invoices, (work) => setProgress(work, 'sale', input.id, input.body));
  }

  @Route(routes.payInvoice)
  payInvoice(@Valid() input: Input<typeof routes.payInvoice>): Promise<TradeAnswer> {
    return this.records.run(input, invoices, (work) => payTrade(work, 'sale', input.id, input.body));
  }

  @Route(routes.settleInvoice)
  settleInvoice(@Valid() input: Input<typeof routes.settleInvoice>): Promise<TradeAnswer> {
    return this.records.run(input, invoices, (work) => settleTrade(work, 'sale', input.id, input.body));
  }

  @Route(routes.reverseInvoicePayment)
  reverseInvoicePayment(@Valid() input: Input<typeof routes.reverseInvoicePayment>): Promise<TradeAnswer> {
    return this.records.run(input, invoices, (work) => reversePayment(work, 'sale', input.id, input.body));
  }

  @Route(routes.writeOffInvoice)
  writeOffInvoice(@Valid() input: Input<typeof routes.writeOffInvoice>): Promise<TradeAnswer> {
    return this.records.run(input, invoices, (work) => writeOff(work, 'sale', input.id, input.body));
  }

  @Route(routes.reverseInvoiceWriteOff)
  reverseInvoiceWriteOff(@Valid() input: Input<typeof routes.reverseInvoiceWriteOff>): Promise<TradeAnswer> {
    return this.records.run(input, invoices, (work) => reverseWriteOff(work, 'sale', input.id, input.body));
  }

  @Route(routes.voidInvoice)
  voidInvoice(@Valid() input: Input<typeof routes.voidInvoice>): Promise<TradeAnswer> {
    return this.records.run(input, invoices, (work) => voidTrade(work, 'sale', input.id, input.body));
  }
}
