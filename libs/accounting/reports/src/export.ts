import { JournalPrinter } from '@counterfoil/journal';
import type { BookPrice, ReportSource } from './source';

/** The book as a journal. Entries and quotes stay in their recorded order, which ranks prices of one day. */
export async function* exportJournal(source: ReportSource): AsyncIterable<string> {
  const printer = new JournalPrinter(source.catalog);
  const quotes = each(source.prices({ range: {}, order: 'recorded', source: 'quote' }));
  let quote = await quotes.next();
  const quotesBefore = async (position: number): Promise<string> => {
    let text = '';
    for (; !quote.done && quote.value.position < position; quote = await quotes.next())
      text += printer.price(quote.value);
    return text && `${text}\n`;
  };
  yield printer.declarations();
  for await (const page of source.entries()) {
    let text = '';
    for (const { position, entry } of page)
      text += `${await quotesBefore(position)}${printer.entry(entry)}\n`;
    yield text;
  }
  yield await quotesBefore(Infinity);
}

async function* each(pages: AsyncIterable<BookPrice[]>): AsyncGenerator<BookPrice, void> {
  for await (const page of pages) yield* page;
}
