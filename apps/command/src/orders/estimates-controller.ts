import { estimateCommands as routes, type EstimateAnswer } from '@counterfoil/contract';
import { checkEstimate, estimates, moveEstimate, saveEstimate } from '@counterfoil/orders';
import { review } from '@counterfoil/records';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordCommands } from '../records/record-commands';

@Controller()
export class EstimatesController implements Serves<typeof routes> {
  constructor(@Inject(RecordCommands) private readonly records: RecordCommands) {}

  @Route(routes.createEstimate)
  createEstimate(@Valid() input: Input<typeof routes.createEstimate>): Promise<EstimateAnswer> {
    return this.records.run(input, estimates, (work) => saveEstimate(work, undefined, input.body));
  }

  @Route(routes.editEstimate)
  editEstimate(@Valid() input: Input<typeof routes.editEstimate>): Promise<EstimateAnswer> {
    return this.records.run(input, estimates, (work) => saveEstimate(work, input.id, input.body));
  }

  @Route(routes.addEstimateLines)
  addEstimateLines(@Valid() input: Input<typeof routes.addEstimateLines>): Promise<EstimateAnswer> {
    return this.records.run(input, estimates, (work) =>
      saveEstimate(work, input.id, input.body, 'add-lines'),
    );
  }

  @Route(routes.submitEstimate)
  submitEstimate(@Valid() input: Input<typeof routes.submitEstimate>): Promise<EstimateAnswer> {
    return this.records.run(input, estimates, (work) =>
      review(work, estimates, input.id, 'submit', input.body, checkEstimate),
    );
  }

  @Route(routes.returnEstimate)
  returnEstimate(@Valid() input: Input<typeof routes.returnEstimate>): Promise<EstimateAnswer> {
    return this.records.run(input, estimates, (work) =>
      review(work, estimates, input.id, 'return', input.body, checkEstimate),
    );
  }

  @Route(routes.cancelEstimate)
  cancelEstimate(@Valid() input: Input<typeof routes.cancelEstimate>): Promise<EstimateAnswer> {
    return this.records.run(input, estimates, (work) =>
      review(work, estimates, input.id, 'cancel', input.body, checkEstimate),
    );
  }

  @Route(routes.approveEstimate)
  approveEstimate(@Valid() input: Input<typeof routes.approveEstimate>): Promise<EstimateAnswer> {
    return this.records.run(input, estimates, (work) => moveEstimate(work, input.id, 'approve', input.body));
  }

  @Route(routes.completeEstimate)
  completeEstimate(@Valid() input: Input<typeof routes.completeEstimate>): Promise<EstimateAnswer> {
    return this.records.run(input, estimates, (work) => moveEstimate(work, input.id, 'complete', input.body));
  }

  @Route(routes.voidEstimate)
  voidEstimate(@Valid() input: Input<typeof routes.voidEstimate>): Promise<EstimateAnswer> {
    return this.records.run(input, estimates, (work) => moveEstimate(work, input.id, 'void', input.body));
  }
}
