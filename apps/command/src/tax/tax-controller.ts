import { taxCommands as routes, type TaxCodeAnswer, type TaxReturnAnswer } from '@counterfoil/contract';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { fileTaxReturn, saveTaxCode, taxCodes, taxReturns, voidTaxReturn } from '@counterfoil/tax';
import { Controller, Inject } from '@nestjs/common';
import { RecordCommands } from '../records/record-commands';

@Controller()
export class TaxController implements Serves<typeof routes> {
  constructor(@Inject(RecordCommands) private readonly records: RecordCommands) {}

  @Route(routes.putTaxCode)
  putTaxCode(@Valid() input: Input<typeof routes.putTaxCode>): Promise<TaxCodeAnswer> {
    return this.records.run(input, taxCodes, (work) => saveTaxCode(work, input.id, input.body));
  }

  @Route(routes.fileTaxReturn)
  fileTaxReturn(@Valid() input: Input<typeof routes.fileTaxReturn>): Promise<TaxReturnAnswer> {
    return this.records.run(input, taxReturns, (work) => fileTaxReturn(work, input.body));
  }

  @Route(routes.voidTaxReturn)
  voidTaxReturn(@Valid() input: Input<typeof routes.voidTaxReturn>): Promise<TaxReturnAnswer> {
    return this.records.run(input, taxReturns, (work) => voidTaxReturn(work, input.id, input.body));
  }
}
