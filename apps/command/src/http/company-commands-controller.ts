import { defaultChart } from '@counterfoil/company';
import type { Command, DraftAction } from '@counterfoil/ledger';
import { tidy } from '@counterfoil/money';
import {
  BookController,
  BookName,
  checkText,
  invalidField,
  NoParameters,
  ValidBody,
  type Check,
} from '@counterfoil/service-kit';
import { applyDecorators, Delete, Inject, Param, Post, Put, Req } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CommandService } from '../command-service';
import {
  ChartBody,
  CloseBody,
  LockBody,
  OpeningBody,
  ReopeningBody,
  SubLedgerBody,
  UnitBody,
} from './company-bodies';
import { checkName, checkPrefix, EntryBody, toEntryDraft } from './entry-bodies';
import { created, createdSchema, senderOf, WriteRoute, type Created } from './write-route';

const draftActions: DraftAction[] = ['lock', 'unlock', 'post'];

export function validId(id: string, check: Check<string> = checkName): string {
  const fault = checkText(check)(id);
  if (fault !== undefined) throw invalidField('id', fault);
  return id;
}

export function ByIdRoute(summary: string): MethodDecorator {
  return applyDecorators(ApiParam({ name: 'id', type: String }), WriteRoute(200, summary, createdSchema));
}

/** Each answer has the id of the command's first event. */
@BookController('Company')
export class CompanyCommandsController {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  @Put('charts/:id')
  @ByIdRoute('Add or change a chart and the accounts that are named')
  putChart(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidBody(ChartBody) { standard, accounts = [], ...chart }: ChartBody,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    const base = standard ? defaultChart() : {};
    return this.run(
      book,
      {
        type: 'LoadChart',
        id: validId(id),
        chart: { ...base, ...chart, accounts: [...(base.accounts ?? []), ...accounts] },
      },
      request,
    );
  }

  @Put('units/:id')
  @ByIdRoute('Add or change a business unit, by its prefix of three characters')
  putUnit(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidBody(UnitBody) unit: UnitBody,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    return this.run(book, { type: 'DeclareUnit', prefix: validId(id, checkPrefix), unit }, request);
  }

  @Put('sub-ledgers/:id')
  @ByIdRoute('Add a sub-ledger, or post, lock, unlock or hide it')
  putSubLedger(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidBody(SubLedgerBody) subLedger: SubLedgerBody,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    return this.run(book, { type: 'DeclareSubLedger', id: validId(id), subLedger }, request);
  }

  @Delete('sub-ledgers/:id')
  @ByIdRoute('Discard an unposted sub-ledger with its drafts')
  discardSubLedger(
    @BookName() book: string,
    @Param('id') id: string,
    @ValidBody(NoParameters) _: object,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    return this.run(book, { type: 'DiscardSubLedger', id }, request);
  }

  @Post('drafts')
  @WriteRoute(201, 'Save an entry that need not balance yet', createdSchema)
  addDraft(
    @BookName() book: string,
    @ValidBody(EntryBody) body: EntryBody,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    return this.run(book, { type: 'SaveDraft', entry: toEntryDraft(body) }, request);
  }

  @Put('drafts/:id')
  @ByIdRoute('Replace a draft')
  editDraft(
    @BookName() book: string,
    @Param('id') draftId: string,
    @ValidBody(EntryBody) body: EntryBody,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    return this.run(book, { type: 'SaveDraft', draftId, entry: toEntryDraft(body) }, request);
  }

  @Delete('drafts/:id')
  @ByIdRoute('Discard a draft')
  discardDraft(
    @BookName() book: string,
    @Param('id') draftId: string,
    @ValidBody(NoParameters) _: object,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    return this.run(book, { type: 'ChangeDraft', draftId, action: 'discard' }, request);
  }

  @Post('drafts/:id/:action')
  @ApiParam({ name: 'action', enum: draftActions })
  @ByIdRoute("Lock a draft for approval, unlock it, or post it, which gives the entry's id")
  changeDraft(
    @BookName() book: string,
    @Param() { id, action: named }: Record<'id' | 'action', string>,
    @ValidBody(NoParameters) _: object,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    const action = draftActions.find((other) => other === named);
    if (action === undefined) throw invalidField('action', `must be one of ${draftActions.join(', ')}`);
    return this.run(book, { type: 'ChangeDraft', draftId: id, action }, request);
  }

  @Post('opening-balances')
  @WriteRoute(201, 'Post opening balances as one entry', createdSchema)
  postOpening(
    @BookName() book: string,
    @ValidBody(OpeningBody) opening: OpeningBody,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    const balances = Object.fromEntries(
      Object.entries(opening.balances).map(([account, quantity]) => [account, tidy(quantity)]),
    );
    return this.run(book, { type: 'PostOpening', opening: { ...opening, balances } }, request);
  }

  @Post('locks')
  @WriteRoute(201, 'Lock all days up to one', createdSchema)
  lock(
    @BookName() book: string,
    @ValidBody(LockBody) { through }: LockBody,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    return this.run(book, { type: 'LockPeriod', through }, request);
  }

  @Post('closes')
  @WriteRoute(201, 'Close a fiscal year into retained earnings, and lock it', createdSchema)
  close(
    @BookName() book: string,
    @ValidBody(CloseBody) { fiscalYear }: CloseBody,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    return this.run(book, { type: 'CloseYear', fiscalYear }, request);
  }

  @Post('reopenings')
  @WriteRoute(201, 'Undo the latest lock or close', createdSchema)
  reopen(
    @BookName() book: string,
    @ValidBody(ReopeningBody) { reason }: ReopeningBody,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    return this.run(book, { type: 'Reopen', reason }, request);
  }

  private async run(book: string, command: Command, request: FastifyRequest): Promise<Created> {
    return created(await this.commands.execute(book, command, senderOf(request)));
  }
}
