import {
  scheduleQueries as routes,
  upcomingUsual,
  type OccurrenceAnswer,
  type OccurrencePage,
  type ScheduleAnswer,
  type SchedulePage,
  type UpcomingAnswer,
} from '@counterfoil/contract';
import { occurrences, schedules, upcomingOf } from '@counterfoil/schedules';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordReads } from '../records/record-reads';

@Controller()
export class SchedulesController implements Serves<typeof routes> {
  constructor(@Inject(RecordReads) private readonly records: RecordReads) {}

  @Route(routes.listSchedules)
  listSchedules(@Valid() { book, query }: Input<typeof routes.listSchedules>): Promise<SchedulePage> {
    return this.records.list(book, schedules, { ...query, order: query.order ?? 'ascending' });
  }

  @Route(routes.getSchedule)
  getSchedule(@Valid() { book, id, query }: Input<typeof routes.getSchedule>): Promise<ScheduleAnswer> {
    return this.records.one(book, schedules, id, query);
  }

  @Route(routes.getUpcoming)
  async getUpcoming(@Valid() { book, id, query }: Input<typeof routes.getUpcoming>): Promise<UpcomingAnswer> {
    const { limit = upcomingUsual } = query;
    const schedule = await this.records.one(book, schedules, id, query);
    const upcoming = upcomingOf(schedule, limit + 1);
    return {
      position: schedule.position,
      upcoming: upcoming.slice(0, limit),
      hasMore: upcoming.length > limit,
    };
  }

  @Route(routes.listOccurrences)
  listOccurrences(@Valid() { book, query }: Input<typeof routes.listOccurrences>): Promise<OccurrencePage> {
    return this.records.list(book, occurrences, query);
  }

  @Route(routes.getOccurrence)
  getOccurrence(@Valid() { book, id, query }: Input<typeof routes.getOccurrence>): Promise<OccurrenceAnswer> {
    return this.records.one(book, occurrences, id, query);
  }
}
