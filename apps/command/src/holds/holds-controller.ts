import { holdCommands as routes, type HoldAnswer } from '@counterfoil/contract';
import { holds, releaseHold } from '@counterfoil/holds';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordCommands } from '../records/record-commands';
import { capture, place } from './hold-jobs';

@Controller()
export class HoldsController implements Serves<typeof routes> {
  constructor(@Inject(RecordCommands) private readonly records: RecordCommands) {}

  @Route(routes.placeHold)
  placeHold(@Valid() input: Input<typeof routes.placeHold>): Promise<HoldAnswer> {
    return this.records.run(input, holds, (work) => place(work, input.body));
  }

  @Route(routes.captureHold)
  captureHold(@Valid() input: Input<typeof routes.captureHold>): Promise<HoldAnswer> {
    return this.records.run(input, holds, (work) => capture(work, input.id, input.body));
  }

  @Route(routes.releaseHold)
  releaseHold(@Valid() input: Input<typeof routes.releaseHold>): Promise<HoldAnswer> {
    return this.records.run(input, holds, (work) => releaseHold(work, input.id));
  }
}
