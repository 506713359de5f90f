import { pricingCommands as routes } from '@counterfoil/contract';
import { totalsFor, type PricedTotals } from '@counterfoil/invoicing';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { CommandService } from '../command-service';

@Controller()
export class PricingController implements Serves<typeof routes> {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  @Route(routes.previewTotals)
  async previewTotals(@Valid() { book, body }: Input<typeof routes.previewTotals>): Promise<PricedTotals> {
    let totals: PricedTotals | undefined;
    await this.commands.preview(book, { run: (work) => (totals = totalsFor(work, body)) });
    return totals as PricedTotals;
  }
}
