import { openItemCommands as routes, type OpeningItemAnswer } from '@counterfoil/contract';
import { addOpeningItem } from '@counterfoil/invoicing';
import { bills, creditNotes, invoices, type CreditNote, type Trade } from '@counterfoil/open-items';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordCommands } from '../records/record-commands';

@Controller()
export class OpenItemsController implements Serves<typeof routes> {
  constructor(@Inject(RecordCommands) private readonly records: RecordCommands) {}

  @Route(routes.addOpeningItem)
  addOpeningItem(@Valid() input: Input<typeof routes.addOpeningItem>): Promise<OpeningItemAnswer> {
    return this.records.run<Trade | CreditNote>(input, [invoices, bills, creditNotes], (work) =>
      addOpeningItem(work, input.body),
    ) as Promise<OpeningItemAnswer>;
  }
}
