import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import { ListParameters } from '../records/requests';
import type { HoldAnswer, HoldPage } from './answers';
import { CaptureBody, HoldBody, ReleaseBody } from './requests';

export const holdCommands = bookRoutes('Holds', {
  placeHold: {
    endpoint: 'POST /holds',
    permission: 'publish',
    summary: 'Reserve the amounts of an entry. They count against floors and ceilings, and in no balance',
    status: 201,
    body: HoldBody,
    answer: json<HoldAnswer>(),
  },
  captureHold: {
    endpoint: 'POST /holds/:id/capture',
    permission: 'publish',
    summary: 'Post all of it or a part, and free the rest',
    body: CaptureBody,
    answer: json<HoldAnswer>(),
  },
  releaseHold: {
    endpoint: 'POST /holds/:id/release',
    permission: 'publish',
    summary: 'Free all of it',
    body: ReleaseBody,
    answer: json<HoldAnswer>(),
  },
});

export const holdQueries = bookRoutes('Holds', {
  listHolds: {
    endpoint: 'GET /holds',
    permission: 'read',
    summary: 'Holds. Their states are open, captured, released and expired; open ones are in order of expiry',
    query: ListParameters,
    answer: json<HoldPage>(),
  },
  getHold: {
    endpoint: 'GET /holds/:id',
    permission: 'read',
    summary: 'One hold',
    query: MomentParameters,
    answer: json<HoldAnswer>(),
  },
});
