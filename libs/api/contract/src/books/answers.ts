import type { AccountAttributes, BookSettings } from '@counterfoil/ledger';
import type { Positioned } from '../common/answers';

export interface BookAnswer extends Positioned, BookSettings {
  book: string;
}

export interface ListedBook extends Positioned {
  book: string;
}

export type BooksAnswer = { books: ListedBook[] };

export interface ListedAccount extends AccountAttributes {
  account: string;
}

export interface AccountsAnswer extends Positioned {
  accounts: ListedAccount[];
}
