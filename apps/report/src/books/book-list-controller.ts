import { hasRoleOn } from '@counterfoil/access';
import { bookListQueries as routes, type BooksAnswer } from '@counterfoil/contract';
import { callerOf, Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { compareText } from '@counterfoil/text';
import { Controller, Inject } from '@nestjs/common';
import { ReportService } from '../report-service';

@Controller()
export class BookListController implements Serves<typeof routes> {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Route(routes.listBooks)
  async listBooks(@Valid() { request }: Input<typeof routes.listBooks>): Promise<BooksAnswer> {
    const books = [...(await this.reports.books())]
      .filter(([book]) => hasRoleOn(callerOf(request), book))
      .map(([book, position]) => ({ book, position }));
    return { books: books.sort((a, b) => compareText(a.book, b.book)) };
  }
}
