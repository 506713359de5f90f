import { parsePeriod, type IsoDate, type Schedule } from '@counterfoil/calendar';
import { budgetCommands as routes, type Created, type Positioned } from '@counterfoil/contract';
import { todayIn, type Catalog, type Command } from '@counterfoil/ledger';
import { invalidField, parsingField, Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { CommandService } from '../command-service';
import { created, senderOf } from '../sender';
import { toPostingDraft } from '../entries/from-bodies';

@Controller()
export class BudgetsController implements Serves<typeof routes> {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  @Route(routes.addBudget)
  async addBudget(@Valid() { book, body, request }: Input<typeof routes.addBudget>): Promise<Created> {
    const { period, description } = body;
    const postings = body.postings.map(toPostingDraft);
    const command = ({ settings }: Catalog): Command => {
      const schedule = scheduleOf(period, todayIn(settings, this.commands.now()));
      return { type: 'SetBudget', period, schedule, description, postings };
    };
    return created(await this.commands.execute(book, command, senderOf(request)));
  }

  @Route(routes.withdrawBudget)
  async withdrawBudget(
    @Valid() { book, id, request }: Input<typeof routes.withdrawBudget>,
  ): Promise<Positioned> {
    const command: Command = { type: 'WithdrawBudget', budgetId: id };
    const { position } = await this.commands.execute(book, command, senderOf(request));
    return { position };
  }
}

function scheduleOf(period: string, today: IsoDate): Schedule {
  const schedule = parsingField('period', () => parsePeriod(period, { today, weekStart: 0 }));
  if (schedule.interval === undefined && schedule.begin === undefined)
    throw invalidField('period', 'it needs an interval or a beginning');
  if (schedule.end !== undefined && schedule.end <= (schedule.begin ?? ''))
    throw invalidField('period', 'it ends before it begins');
  return schedule;
}
