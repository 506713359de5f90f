import { parsePeriod } from '@counterfoil/calendar';
import { findAccountFault } from '@counterfoil/ledger';
import {
  BookController,
  BookName,
  checkText,
  demand,
  invalidField,
  NoParameters,
  parsingField,
  ValidBody,
  validated,
} from '@counterfoil/service-kit';
import { Delete, Inject, Param, Post, Put, Req, Res } from '@nestjs/common';
import { ApiParam, ApiResponse } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { CommandService } from '../command-service';
import { AccountBody, BookBody, BudgetBody, PriceBody, toPrice } from './book-bodies';
import { toAmount, toPostingDraft } from './entry-bodies';
import { created, createdSchema, positionSchema, senderOf, WriteRoute, type Created } from './write-route';

@BookController('Books')
export class BookCommandsController {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  @Put()
  @WriteRoute(
    200,
    'Create a book or change its settings; fields left out stay, and null clears one',
    positionSchema,
  )
  @ApiResponse({ status: 201, description: 'Created', schema: positionSchema })
  async putBook(
    @BookName() book: string,
    @ValidBody(BookBody) settings: BookBody,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    if (settings.parent) demand(request, 'administer', settings.parent, 'the parent book');
    const { position, events } = await this.commands.execute(
      book,
      { type: 'OpenBook', settings },
      senderOf(request),
    );
    await reply.status(events[0]?.type === 'BookOpened' ? 201 : 200).send({ position });
  }

  @Put('accounts/:account')
  @ApiParam({ name: 'account', type: String, example: 'Assets:Bank' })
  @WriteRoute(
    200,
    "Set an account's attributes or floor; fields left out stay, and null clears one",
    positionSchema,
  )
  async putAccount(
    @BookName() book: string,
    @Param('account') account: string,
    @ValidBody(AccountBody) { floor, ...rest }: AccountBody,
    @Req() request: FastifyRequest,
  ): Promise<{ position: number }> {
    const fault = checkText(findAccountFault)(account);
    if (fault !== undefined) throw invalidField('account', fault);
    const attributes = { ...rest, floor: floor && toAmount(floor) };
    const { position } = await this.commands.execute(
      book,
      { type: 'DeclareAccount', account, attributes },
      senderOf(request),
    );
    return { position };
  }

  @Post('prices')
  @WriteRoute(201, 'Record a market price', createdSchema)
  async postPrice(
    @BookName() book: string,
    @ValidBody(PriceBody) body: PriceBody,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    const price = toPrice(body);
    return created(await this.commands.execute(book, { type: 'RecordPrice', price }, senderOf(request)));
  }

  @Post('budgets')
  @WriteRoute(201, 'Add a budget', createdSchema)
  async postBudget(
    @BookName() book: string,
    @ValidBody(BudgetBody) body: BudgetBody,
    @Req() request: FastifyRequest,
  ): Promise<Created> {
    const { period, description } = body;
    const schedule = parsingField('period', () =>
      parsePeriod(period, { today: this.commands.today, weekStart: 0 }),
    );
    if (schedule.interval === undefined && schedule.begin === undefined)
      throw invalidField('period', 'it needs an interval or a beginning');
    if (schedule.end !== undefined && schedule.end <= (schedule.begin ?? ''))
      throw invalidField('period', 'it ends before it begins');
    const postings = body.postings.map(toPostingDraft);
    return created(
      await this.commands.execute(
        book,
        { type: 'SetBudget', period, schedule, description, postings },
        senderOf(request),
      ),
    );
  }

  @Delete('budgets/:id')
  @ApiParam({ name: 'id', type: String })
  @WriteRoute(200, 'Withdraw a budget', positionSchema)
  async withdrawBudget(
    @BookName() book: string,
    @Param('id') budgetId: string,
    @Req() request: FastifyRequest,
  ): Promise<{ position: number }> {
    validated(NoParameters, request.body ?? {});
    const { position } = await this.commands.execute(
      book,
      { type: 'WithdrawBudget', budgetId },
      senderOf(request),
    );
    return { position };
  }
}
