/** The rules for what is done at the end of a period. */
import { need } from './arithmetic';
import { yearEnd } from './company';

export const periodRules = {
  revaluations: (book, { date, rates }) => {
    need(!book.revaluations.has(date), 'one revaluation a day');
    book.revaluations.set(date, rates);
  },
  'tax-returns': (book, { to }) => {
    need(to > book.filedThrough, 'a later return');
    book.filedThrough = to;
    book.use('tax returns', true);
  },
  locks: (book, { through }) => {
    need(through > book.lockedThrough && through < book.fact.date, 'a later lock');
    book.lockedThrough = through;
    book.use('locks', true);
  },
  closes: (book) => {
    need(
      !book.isClosed && book.lockedThrough <= yearEnd && yearEnd < book.fact.date,
      'a year that has ended',
    );
    Object.assign(book, { isClosed: true, lockedThrough: yearEnd });
    book.use('locks', true);
  },
};
