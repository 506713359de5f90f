import { jsonLinesMedia } from '../common/answers';
import { CountParameter } from '../declare/fields';
import { bookRoutes } from '../declare/route';

export class EventParameters {
  @CountParameter(0, Number.MAX_SAFE_INTEGER, 'Start after this position') after?: number;
  @CountParameter(1, Number.MAX_SAFE_INTEGER, 'At most this many events') limit?: number;
}

export const eventQueries = bookRoutes('Audit', {
  replayEvents: {
    endpoint: 'GET /events',
    permission: 'audit',
    summary: 'The log as JSON Lines',
    query: EventParameters,
    media: [jsonLinesMedia],
  },
});
