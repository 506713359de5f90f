import { bookQueries as routes, type AccountsAnswer, type BookAnswer } from '@counterfoil/contract';
import { accountType, sortAccounts } from '@counterfoil/ledger';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { momentOf } from '../moment';
import { ReportService } from '../report-service';

@Controller()
export class BooksController implements Serves<typeof routes> {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Route(routes.getBook)
  async getBook(@Valid() { book, query }: Input<typeof routes.getBook>): Promise<BookAnswer> {
    const { position, catalog } = await this.reports.source(book, momentOf(query));
    return { book, position, ...catalog.settings };
  }

  @Route(routes.listAccounts)
  async listAccounts(@Valid() { book, query }: Input<typeof routes.listAccounts>): Promise<AccountsAnswer> {
    const { position, catalog } = await this.reports.source(book, momentOf(query));
    const known = catalog.all('account');
    const accounts = sortAccounts(known.keys()).map((account) => ({
      account,
      ...known.get(account),
      type: accountType(account, (name) => known.get(name), { guessesSubtypes: false }),
    }));
    return { position, accounts };
  }
}
