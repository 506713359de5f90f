import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import { ListParameters } from '../records/requests';
import type {
  OccurrenceAnswer,
  OccurrencePage,
  ScheduleAnswer,
  SchedulePage,
  UpcomingAnswer,
} from './answers';
import { HeldPostingBody, ScheduleBody, SkipBody, UpcomingParameters } from './requests';

export const scheduleCommands = bookRoutes('Schedules', {
  createSchedule: {
    endpoint: 'POST /schedules',
    permission: 'write',
    summary: 'Repeat an entry, invoice or bill, or spread an amount over periods',
    status: 201,
    body: ScheduleBody,
    answer: json<ScheduleAnswer>(),
  },
  replaceSchedule: {
    endpoint: 'PUT /schedules/:id',
    permission: 'write',
    summary: 'Replace its terms, for the dates that are still to come',
    body: ScheduleBody,
    answer: json<ScheduleAnswer>(),
  },
  stopSchedule: {
    endpoint: 'POST /schedules/:id/stop',
    permission: 'write',
    summary: 'Post no further dates',
    answer: json<ScheduleAnswer>(),
  },
  postOccurrence: {
    endpoint: 'POST /occurrences/:id/post',
    permission: 'write',
    summary: 'Post an occurrence that is held',
    body: HeldPostingBody,
    answer: json<OccurrenceAnswer>(),
  },
  skipOccurrence: {
    endpoint: 'POST /occurrences/:id/skip',
    permission: 'write',
    summary: 'Leave out an occurrence that is held',
    body: SkipBody,
    answer: json<OccurrenceAnswer>(),
  },
});

export const scheduleQueries = bookRoutes('Schedules', {
  listSchedules: {
    endpoint: 'GET /schedules',
    permission: 'read',
    summary: 'Schedules, the next due first. Their states are active, finished and stopped',
    query: ListParameters,
    answer: json<SchedulePage>(),
  },
  getSchedule: {
    endpoint: 'GET /schedules/:id',
    permission: 'read',
    summary: 'One schedule',
    query: MomentParameters,
    answer: json<ScheduleAnswer>(),
  },
  getUpcoming: {
    endpoint: 'GET /schedules/:id/upcoming',
    permission: 'read',
    summary: 'Its dates to come, with each share of a spread and what is left after it',
    query: UpcomingParameters,
    answer: json<UpcomingAnswer>(),
  },
  listOccurrences: {
    endpoint: 'GET /occurrences',
    permission: 'read',
    summary: 'The dates that schedules have reached: posted, held or skipped. `of` is a schedule',
    query: ListParameters,
    answer: json<OccurrencePage>(),
  },
  getOccurrence: {
    endpoint: 'GET /occurrences/:id',
    permission: 'read',
    summary: 'One occurrence',
    query: MomentParameters,
    answer: json<OccurrenceAnswer>(),
  },
});
