import { csvMedia } from '../common/answers';
import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import type { BalanceAnswer, PricesAnswer, RegisterAnswer } from './answers';
import type { HledgerAccountTransactions, HledgerList, HledgerScreen } from './hledger-answers';
import {
  BalanceParameters,
  hledgerLists,
  PriceParameters,
  RegisterParameters,
  RunParameters,
  ScreenParameters,
} from './requests';

export const reportQueries = bookRoutes('Reports', {
  getBalance: {
    endpoint: 'GET /balance',
    permission: 'read',
    summary: 'Balances as an account tree',
    query: BalanceParameters,
    answer: json<BalanceAnswer>(),
    media: [csvMedia],
  },
  getRegister: {
    endpoint: 'GET /register',
    permission: 'read',
    summary: 'Postings with a running total',
    query: RegisterParameters,
    answer: json<RegisterAnswer>(),
    media: [csvMedia],
  },
  listPrices: {
    endpoint: 'GET /prices',
    permission: 'read',
    summary: 'The price history, oldest first',
    query: PriceParameters,
    answer: json<PricesAnswer>(),
    media: [csvMedia],
  },
});

/** A book in Ledger's and hledger's own forms. These are streamed, so even those in JSON have `media`. */
export const plainTextQueries = bookRoutes('Reports', {
  exportJournal: {
    endpoint: 'GET /journal',
    permission: 'read',
    summary: 'The book as a journal that Ledger and hledger read',
    query: MomentParameters,
    media: ['text/plain'],
  },
  runCommandLine: {
    endpoint: 'GET /run',
    permission: 'read',
    summary: "A report by Ledger's or hledger's command line, as text",
    query: RunParameters,
    media: ['text/plain'],
  },
  listHledgerAccountTransactions: {
    endpoint: 'GET /hledger/accounttransactions/:account',
    permission: 'read',
    summary: "An account's transactions, as hledger-web gives them",
    query: MomentParameters,
    answer: json<HledgerAccountTransactions>(),
    media: [],
  },
  getHledgerAccount: {
    endpoint: 'GET /hledger/accounts/:account',
    permission: 'read',
    summary: "An account's transactions, under hledger-api's name for them",
    query: MomentParameters,
    answer: json<HledgerAccountTransactions>(),
    media: [],
  },
  getHledgerVersion: {
    endpoint: 'GET /hledger/version',
    permission: 'read',
    summary: 'The version of hledger-web whose JSON these routes give',
    query: MomentParameters,
    media: ['application/json'],
  },
  getHledgerScreen: {
    endpoint: 'GET /hledger-ui',
    permission: 'read',
    summary: 'The rows of a screen of `counterfoil hledger ui`',
    query: ScreenParameters,
    answer: json<HledgerScreen>(),
  },
  getHledgerList: {
    endpoint: 'GET /hledger/:list',
    permission: 'read',
    summary: `One of hledger-web's lists: ${hledgerLists.join(', ')}`,
    parameters: { list: { enum: hledgerLists } },
    query: MomentParameters,
    answer: json<HledgerList>(),
    media: [],
  },
});
