import { WaitParameters } from '../common/moment';
import { bookRoutes } from '../declare/route';
import { StreamParameters } from '../reports/requests';

export const liveQueries = bookRoutes('Reports', {
  streamBalance: {
    endpoint: 'GET /balance/stream',
    permission: 'read',
    summary: 'Server-sent events: a `snapshot`, then the `changes`. The event id is the position',
    query: StreamParameters,
    headers: { 'last-event-id': 'Resume with what changed after this position' },
    media: ['text/event-stream'],
  },
  streamPosition: {
    endpoint: 'GET /position/stream',
    permission: 'read',
    summary: 'Server-sent events: the `position` that the reports have reached, now and whenever it moves',
    query: WaitParameters,
    media: ['text/event-stream'],
  },
});
