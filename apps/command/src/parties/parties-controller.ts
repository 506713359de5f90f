import { partyCommands as routes, type PartyAnswer } from '@counterfoil/contract';
import { customers, vendors } from '@counterfoil/parties';
import { saveMaster } from '@counterfoil/records';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordCommands } from '../records/record-commands';

@Controller()
export class PartiesController implements Serves<typeof routes> {
  constructor(@Inject(RecordCommands) private readonly records: RecordCommands) {}

  @Route(routes.createCustomer)
  createCustomer(@Valid() input: Input<typeof routes.createCustomer>): Promise<PartyAnswer> {
    return this.records.run(input, customers, (work) => saveMaster(work, customers, undefined, input.body));
  }

  @Route(routes.putCustomer)
  putCustomer(@Valid() input: Input<typeof routes.putCustomer>): Promise<PartyAnswer> {
    return this.records.run(input, customers, (work) => saveMaster(work, customers, input.id, input.body));
  }

  @Route(routes.createVendor)
  createVendor(@Valid() input: Input<typeof routes.createVendor>): Promise<PartyAnswer> {
    return this.records.run(input, vendors, (work) => saveMaster(work, vendors, undefined, input.body));
  }

  @Route(routes.putVendor)
  putVendor(@Valid() input: Input<typeof routes.putVendor>): Promise<PartyAnswer> {
    return this.records.run(input, vendors, (work) => saveMaster(work, vendors, input.id, input.body));
  }
}
