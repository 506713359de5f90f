import type { Created, CreatedMany, Positioned } from '../common/answers';
import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import type { Corrected, EntryAnswer } from './answers';
import { HledgerTransactionBody } from './hledger-requests';
import { BatchBody, CorrectionBody, EntryBody, PriceBody, ReversalBody, StatusBody } from './requests';

export const entryCommands = bookRoutes('Entries', {
  postEntry: {
    endpoint: 'POST /entries',
    permission: 'publish',
    summary: 'Post an entry',
    status: 201,
    body: EntryBody,
    answer: json<Created>(),
  },
  addHledgerTransaction: {
    endpoint: 'PUT /hledger/add',
    permission: 'publish',
    summary: 'Post a transaction, as hledger-web takes it',
    status: 201,
    rawBody: { 'application/json': HledgerTransactionBody },
    answer: json<Created>(),
  },
  postEntryBatch: {
    endpoint: 'POST /entries/batch',
    permission: 'publish',
    summary: 'Post many entries, all or nothing',
    status: 201,
    body: BatchBody,
    answer: json<CreatedMany>(),
  },
  reverseEntry: {
    endpoint: 'POST /entries/:id/reversal',
    permission: 'write',
    summary: 'Cancel an entry with a linked mirror entry',
    status: 201,
    body: ReversalBody,
    answer: json<Created>(),
  },
  correctEntry: {
    endpoint: 'POST /entries/:id/correction',
    permission: 'write',
    summary: 'Reverse an entry and post another in its place, both or neither',
    status: 201,
    body: CorrectionBody,
    answer: json<Corrected>(),
  },
  changeEntryStatus: {
    endpoint: 'POST /entries/:id/status',
    permission: 'write',
    summary: 'Mark an entry or one of its postings as pending, cleared or neither',
    body: StatusBody,
    answer: json<Positioned>(),
  },
  recordPrice: {
    endpoint: 'POST /prices',
    permission: 'publish',
    summary: 'Record a market price',
    status: 201,
    body: PriceBody,
    answer: json<Created>(),
  },
});

export const entryQueries = bookRoutes('Entries', {
  getEntry: {
    endpoint: 'GET /entries/:id',
    permission: 'read',
    summary: 'One entry, with its status as it now stands',
    query: MomentParameters,
    answer: json<EntryAnswer>(),
  },
});
