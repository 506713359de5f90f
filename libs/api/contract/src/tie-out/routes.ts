import { bookRoutes, json } from '../declare/route';
import type { TieOutAnswer } from './answers';
import { TieOutParameters } from './requests';

export const tieOutQueries = bookRoutes('Tie-out', {
  getTieOut: {
    endpoint: 'GET /tie-out',
    permission: 'read',
    summary:
      'Each control account against its detail, with what lies between them and how to correct the rest',
    query: TieOutParameters,
    answer: json<TieOutAnswer>(),
  },
});
