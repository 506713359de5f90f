import { defaultChart } from '@counterfoil/company';
import {
  checkPrefix,
  companyCommands as routes,
  draftActions,
  type ClosedYear,
  type Created,
} from '@counterfoil/contract';
import { openWithItems } from '@counterfoil/invoicing';
import type { Command } from '@counterfoil/ledger';
import { tidy } from '@counterfoil/money';
import type { Job } from '@counterfoil/records';
import { invalidField, Route, Valid, validId, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { CommandService } from '../command-service';
import { toAmount, toLot, toPrice } from '../entries/from-bodies';
import { created, senderOf } from '../sender';
import { toEntryDraft } from '../entries/from-bodies';
import { tieOutAtClose } from '../tie-out/at-close';

@Controller()
export class CompanyController implements Serves<typeof routes> {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  @Route(routes.putChart)
  putChart(@Valid() { book, id, body, request }: Input<typeof routes.putChart>): Promise<Created> {
    const { standard, accounts = [], ...own } = body;
    const base = standard ? defaultChart() : {};
    const chart = { ...base, ...own, accounts: [...(base.accounts ?? []), ...accounts] };
    return this.run(book, { type: 'LoadChart', id: validId(id), chart }, request);
  }

  @Route(routes.putBusinessUnit)
  putBusinessUnit(
    @Valid() { book, id, body, request }: Input<typeof routes.putBusinessUnit>,
  ): Promise<Created> {
    return this.run(book, { type: 'DeclareUnit', prefix: validId(id, checkPrefix), unit: body }, request);
  }

  @Route(routes.putSubLedger)
  putSubLedger(@Valid() { book, id, body, request }: Input<typeof routes.putSubLedger>): Promise<Created> {
    return this.run(book, { type: 'DeclareSubLedger', id: validId(id), subLedger: body }, request);
  }

  @Route(routes.discardSubLedger)
  discardSubLedger(@Valid() { book, id, request }: Input<typeof routes.discardSubLedger>): Promise<Created> {
    return this.run(book, { type: 'DiscardSubLedger', id }, request);
  }

  @Route(routes.addDraft)
  addDraft(@Valid() { book, body, request }: Input<typeof routes.addDraft>): Promise<Created> {
    return this.run(book, { type: 'SaveDraft', entry: toEntryDraft(body) }, request);
  }

  @Route(routes.replaceDraft)
  replaceDraft(@Valid() { book, id, body, request }: Input<typeof routes.replaceDraft>): Promise<Created> {
    return this.run(book, { type: 'SaveDraft', draftId: id, entry: toEntryDraft(body) }, request);
  }

  @Route(routes.discardDraft)
  discardDraft(@Valid() { book, id, request }: Input<typeof routes.discardDraft>): Promise<Created> {
    return this.run(book, { type: 'ChangeDraft', draftId: id, action: 'discard' }, request);
  }

  @Route(routes.changeDraft)
  changeDraft(
    @Valid() { book, id, action: named, request }: Input<typeof routes.changeDraft>,
  ): Promise<Created> {
    const action = draftActions.find((other) => other === named);
    if (action === undefined) throw invalidField('action', `must be one of ${draftActions.join(', ')}`);
    return this.run(book, { type: 'ChangeDraft', draftId: id, action }, request);
  }

  @Route(routes.postOpeningBalances)
  async postOpeningBalances(
    @Valid() { book, body, request }: Input<typeof routes.postOpeningBalances>,
  ): Promise<Created> {
    const balances = Object.fromEntries(
      Object.entries(body.balances).map(([account, quantity]) => [account, tidy(quantity)]),
    );
    const holdings = body.holdings?.map(({ account, amount, cost, lot }) => ({
      account,
      amount: toAmount(amount),
      cost: cost && toAmount(cost),
      lot: lot && toLot(lot),
    }));
    const { openItems = [], ...opening } = { ...body, balances, holdings, prices: body.prices?.map(toPrice) };
    if (openItems.length === 0) return this.run(book, { type: 'PostOpening', opening }, request);
    const job: Job = { run: (work) => openWithItems(work, opening, openItems) };
    const { position, events } = await this.commands.execute(book, job, senderOf(request));
    return created({ position, events: events.filter(({ type }) => type === 'EntryPosted') });
  }

  @Route(routes.lockPeriod)
  lockPeriod(@Valid() { book, body, request }: Input<typeof routes.lockPeriod>): Promise<Created> {
    return this.run(book, { type: 'LockPeriod', through: body.through }, request);
  }

  @Route(routes.closeYear)
  async closeYear(@Valid() { book, body, request }: Input<typeof routes.closeYear>): Promise<ClosedYear> {
    const command: Command = { type: 'CloseYear', fiscalYear: body.fiscalYear };
    const receipt = await this.commands.execute(book, command, senderOf(request));
    return { ...created(receipt), ...(await tieOutAtClose(this.commands, book, receipt)) };
  }

  @Route(routes.reopenPeriod)
  reopenPeriod(@Valid() { book, body, request }: Input<typeof routes.reopenPeriod>): Promise<Created> {
    return this.run(book, { type: 'Reopen', reason: body.reason }, request);
  }

  private async run(book: string, command: Command, request: FastifyRequest): Promise<Created> {
    return created(await this.commands.execute(book, command, senderOf(request)));
  }
}
