import { holdQueries as routes, type HoldAnswer, type HoldPage } from '@counterfoil/contract';
import { holds } from '@counterfoil/holds';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordReads } from '../records/record-reads';

@Controller()
export class HoldsController implements Serves<typeof routes> {
  constructor(@Inject(RecordReads) private readonly records: RecordReads) {}

  @Route(routes.listHolds)
  listHolds(@Valid() { book, query }: Input<typeof routes.listHolds>): Promise<HoldPage> {
    return this.records.list(book, holds, query);
  }

  @Route(routes.getHold)
  getHold(@Valid() { book, id, query }: Input<typeof routes.getHold>): Promise<HoldAnswer> {
    return this.records.one(book, holds, id, query);
  }
}
