import {
  scheduleCommands as routes,
  type OccurrenceAnswer,
  type ScheduleAnswer,
  type ScheduleBody,
} from '@counterfoil/contract';
import {
  occurrences,
  postHeld,
  saveSchedule,
  schedules,
  skipHeld,
  stopSchedule,
  type ScheduleInput,
} from '@counterfoil/schedules';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { toPostingDraft } from '../entries/from-bodies';
import { RecordCommands } from '../records/record-commands';
import { Scheduler } from './scheduler';

const inputOf = ({ entry, ...rest }: ScheduleBody): ScheduleInput => ({
  ...rest,
  entry: entry && { ...entry, postings: entry.postings.map(toPostingDraft) },
});

@Controller()
export class SchedulesController implements Serves<typeof routes> {
  constructor(
    @Inject(RecordCommands) private readonly records: RecordCommands,
    @Inject(Scheduler) private readonly scheduler: Scheduler,
  ) {}

  @Route(routes.createSchedule)
  createSchedule(@Valid() input: Input<typeof routes.createSchedule>): Promise<ScheduleAnswer> {
    return this.save(input, undefined);
  }

  @Route(routes.replaceSchedule)
  async replaceSchedule(@Valid() input: Input<typeof routes.replaceSchedule>): Promise<ScheduleAnswer> {
    // Dates that have come are posted under the terms that they had.
    await this.scheduler.catchUp(input.book);
    return this.save(input, input.id);
  }

  @Route(routes.stopSchedule)
  async stopSchedule(@Valid() input: Input<typeof routes.stopSchedule>): Promise<ScheduleAnswer> {
    await this.scheduler.catchUp(input.book);
    return this.records.run(input, schedules, (work) => stopSchedule(work, input.id));
  }

  @Route(routes.postOccurrence)
  postOccurrence(@Valid() input: Input<typeof routes.postOccurrence>): Promise<OccurrenceAnswer> {
    return this.records.run(input, occurrences, (work) => postHeld(work, input.id, input.body));
  }

  @Route(routes.skipOccurrence)
  skipOccurrence(@Valid() input: Input<typeof routes.skipOccurrence>): Promise<OccurrenceAnswer> {
    return this.records.run(input, occurrences, (work) => skipHeld(work, input.id, input.body.reason));
  }

  /** The answer is the schedule as it was saved. What is due is posted before it leaves. */
  private async save(
    input: Input<typeof routes.createSchedule>,
    id: string | undefined,
  ): Promise<ScheduleAnswer> {
    const saved = await this.records.run(input, schedules, (work) =>
      saveSchedule(work, id, inputOf(input.body)),
    );
    await this.scheduler.catchUp(input.book);
    return saved;
  }
}
