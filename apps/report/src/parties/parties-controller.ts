import { partyQueries as routes, type PartyAnswer, type PartyPage } from '@counterfoil/contract';
import { customers, vendors } from '@counterfoil/parties';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordReads } from '../records/record-reads';

@Controller()
export class PartiesController implements Serves<typeof routes> {
  constructor(@Inject(RecordReads) private readonly records: RecordReads) {}

  @Route(routes.listCustomers)
  listCustomers(@Valid() { book, query }: Input<typeof routes.listCustomers>): Promise<PartyPage> {
    return this.records.list(book, customers, query);
  }

  @Route(routes.getCustomer)
  getCustomer(@Valid() { book, id, query }: Input<typeof routes.getCustomer>): Promise<PartyAnswer> {
    return this.records.one(book, customers, id, query);
  }

  @Route(routes.listVendors)
  listVendors(@Valid() { book, query }: Input<typeof routes.listVendors>): Promise<PartyPage> {
    return this.records.list(book, vendors, query);
  }

  @Route(routes.getVendor)
  getVendor(@Valid() { book, id, query }: Input<typeof routes.getVendor>): Promise<PartyAnswer> {
    return this.records.one(book, vendors, id, query);
  }
}
