import type { Occurrence, PlannedOccurrence, PostingSchedule } from '@counterfoil/schedules';
import type { Positioned } from '../common/answers';
import type { RecordPage } from '../records/answers';

export type ScheduleAnswer = PostingSchedule & Positioned;
export type SchedulePage = RecordPage<PostingSchedule>;
export type OccurrenceAnswer = Occurrence & Positioned;
export type OccurrencePage = RecordPage<Occurrence>;

export interface UpcomingAnswer extends Positioned {
  upcoming: PlannedOccurrence[];
  /** There are later dates than these. */
  hasMore: boolean;
}
