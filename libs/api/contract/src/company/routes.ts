import type { ChartFile } from '@counterfoil/ledger';
import type { Created, CreatedMany } from '../common/answers';
import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import type { ClosedYear } from '../tie-out/answers';
import { EntryBody } from '../entries/requests';
import type { BatchPreview, CompanyAnswer } from './answers';
import {
  BlueprintBatchBody,
  BlueprintBody,
  ChartBody,
  CloseBody,
  draftActions,
  LockBody,
  OpeningBody,
  ReopeningBody,
  SubLedgerBody,
  UnitBody,
} from './requests';

/** Each answer has the id of the command's first event. */
export const companyCommands = bookRoutes('Company', {
  putChart: {
    endpoint: 'PUT /charts/:id',
    permission: 'write',
    summary: 'Add or change a chart and the accounts that are named',
    body: ChartBody,
    answer: json<Created>(),
  },
  putBusinessUnit: {
    endpoint: 'PUT /units/:id',
    permission: 'write',
    summary: 'Add or change a business unit, by its prefix of three characters',
    body: UnitBody,
    answer: json<Created>(),
  },
  putSubLedger: {
    endpoint: 'PUT /sub-ledgers/:id',
    permission: 'write',
    summary: 'Add a sub-ledger, or post, lock, unlock or hide it',
    body: SubLedgerBody,
    answer: json<Created>(),
  },
  discardSubLedger: {
    endpoint: 'DELETE /sub-ledgers/:id',
    permission: 'write',
    summary: 'Discard an unposted sub-ledger with its drafts',
    answer: json<Created>(),
  },
  addDraft: {
    endpoint: 'POST /drafts',
    permission: 'write',
    summary: 'Save an entry that need not balance yet',
    status: 201,
    body: EntryBody,
    answer: json<Created>(),
  },
  replaceDraft: {
    endpoint: 'PUT /drafts/:id',
    permission: 'write',
    summary: 'Replace a draft',
    body: EntryBody,
    answer: json<Created>(),
  },
  discardDraft: {
    endpoint: 'DELETE /drafts/:id',
    permission: 'write',
    summary: 'Discard a draft',
    answer: json<Created>(),
  },
  changeDraft: {
    endpoint: 'POST /drafts/:id/:action',
    permission: 'write',
    summary: "Lock a draft for approval, unlock it, or post it, which gives the entry's id",
    parameters: { action: { enum: draftActions } },
    answer: json<Created>(),
  },
  postOpeningBalances: {
    endpoint: 'POST /opening-balances',
    permission: 'write',
    summary: 'Post opening balances as one entry',
    status: 201,
    body: OpeningBody,
    answer: json<Created>(),
  },
  lockPeriod: {
    endpoint: 'POST /locks',
    permission: 'write',
    summary: 'Lock all days up to one',
    status: 201,
    body: LockBody,
    answer: json<Created>(),
  },
  closeYear: {
    endpoint: 'POST /closes',
    permission: 'write',
    summary:
      'Close a fiscal year into retained earnings, lock it, and show what the tie-out leaves unexplained',
    status: 201,
    body: CloseBody,
    answer: json<ClosedYear>(),
  },
  reopenPeriod: {
    endpoint: 'POST /reopenings',
    permission: 'administer',
    summary: 'Undo the latest lock or close',
    status: 201,
    body: ReopeningBody,
    answer: json<Created>(),
  },
});

export const blueprintCommands = bookRoutes('Company', {
  putBlueprint: {
    endpoint: 'PUT /blueprints/:id',
    permission: 'write',
    summary: 'Add or replace a blueprint, named as library/name',
    body: BlueprintBody,
    answer: json<Created>(),
  },
  commitBlueprintBatch: {
    endpoint: 'POST /batches',
    permission: 'write',
    summary: 'Make an entry or draft of each blueprint call, all or nothing',
    status: 201,
    body: BlueprintBatchBody,
    answer: json<CreatedMany>(),
  },
  previewBlueprintBatch: {
    endpoint: 'POST /batches/preview',
    permission: 'write',
    summary: 'The entries that a batch would make. Nothing is recorded',
    body: BlueprintBatchBody,
    idempotencyKey: 'unused',
    answer: json<BatchPreview>(),
  },
});

export const companyQueries = bookRoutes('Company', {
  getCompany: {
    endpoint: 'GET /company',
    permission: 'read',
    summary: 'Charts, units, sub-ledgers, drafts, blueprints and period locks',
    query: MomentParameters,
    answer: json<CompanyAnswer>(),
  },
  getChart: {
    endpoint: 'GET /charts/:id',
    permission: 'read',
    summary: 'A chart with its accounts, in the form that PUT takes',
    query: MomentParameters,
    answer: json<ChartFile>(),
  },
});
