import { creditNoteCommands as routes, type CreditNoteAnswer } from '@counterfoil/contract';
import {
  approveCreditNote,
  checkTotal,
  createCreditNote,
  editCreditNote,
  voidCreditNote,
} from '@counterfoil/invoicing';
import { creditNotes } from '@counterfoil/open-items';
import { applyFunds, refundFunds, unapplyFunds } from '@counterfoil/payments';
import { review } from '@counterfoil/records';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordCommands } from '../records/record-commands';

@Controller()
export class CreditNotesController implements Serves<typeof routes> {
  constructor(@Inject(RecordCommands) private readonly records: RecordCommands) {}

  @Route(routes.createCreditNote)
  createCreditNote(@Valid() input: Input<typeof routes.createCreditNote>): Promise<CreditNoteAnswer> {
    return this.records.run(input, creditNotes, (work) => createCreditNote(work, input.body));
  }

  @Route(routes.editCreditNote)
  editCreditNote(@Valid() input: Input<typeof routes.editCreditNote>): Promise<CreditNoteAnswer> {
    return this.records.run(input, creditNotes, (work) => editCreditNote(work, input.id, input.body));
  }

  @Route(routes.submitCreditNote)
  submitCreditNote(@Valid() input: Input<typeof routes.submitCreditNote>): Promise<CreditNoteAnswer> {
    return this.records.run(input, creditNotes, (work) =>
      review(work, creditNotes, input.id, 'submit', input.body, checkTotal),
    );
  }

  @Route(routes.returnCreditNote)
  returnCreditNote(@Valid() input: Input<typeof routes.returnCreditNote>): Promise<CreditNoteAnswer> {
    return this.records.run(input, creditNotes, (work) =>
      review(work, creditNotes, input.id, 'return', input.body, checkTotal),
    );
  }

  @Route(routes.cancelCreditNote)
  cancelCreditNote(@Valid() input: Input<typeof routes.cancelCreditNote>): Promise<CreditNoteAnswer> {
    return this.records.run(input, creditNotes, (work) =>
      review(work, creditNotes, input.id, 'cancel', input.body, checkTotal),
    );
  }

  @Route(routes.approveCreditNote)
  approveCreditNote(@Valid() input: Input<typeof routes.approveCreditNote>): Promise<CreditNoteAnswer> {
    return this.records.run(input, creditNotes, (work) => approveCreditNote(work, input.id, input.body));
  }

  @Route(routes.applyCreditNote)
  applyCreditNote(@Valid() input: Input<typeof routes.applyCreditNote>): Promise<CreditNoteAnswer> {
    return this.records.run(input, creditNotes, (work) =>
      applyFunds(work, creditNotes, input.id, input.body),
    );
  }

  @Route(routes.unapplyCreditNote)
  unapplyCreditNote(@Valid() input: Input<typeof routes.unapplyCreditNote>): Promise<CreditNoteAnswer> {
    return this.records.run(input, creditNotes, (work) =>
      unapplyFunds(work, creditNotes, input.id, input.body),
    );
  }

  @Route(routes.refundCreditNote)
  refundCreditNote(@Valid() input: Input<typeof routes.refundCreditNote>): Promise<CreditNoteAnswer> {
    return this.records.run(input, creditNotes, (work) =>
      refundFunds(work, creditNotes, input.id, input.body),
    );
  }

  @Route(routes.voidCreditNote)
  voidCreditNote(@Valid() input: Input<typeof routes.voidCreditNote>): Promise<CreditNoteAnswer> {
    return this.records.run(input, creditNotes, (work) => voidCreditNote(work, input.id, input.body));
  }
}
