/**
 * What banks write in one language. Each list is separated by commas, and `*` stands for any text. Case, accents and
 * punctuation make no difference.
 */
export interface Words {
  /** The best header for a line's date. */
  bookingDate: string;
  date: string;
  /** Marks any header of a date. The first such column is taken. */
  dateWord: string;
  /** Marks a date that is taken only for want of another. */
  otherDate: string;
  /** A further date, which stays empty until a row is booked. */
  settledDate: string;

  amount: string;
  /** Marks a longer header of an amount. */
  amountWord: string;
  /** The amount after fees. */
  net: string;
  /** The amount before fees. */
  gross: string;
  /** Taken for the amount only for want of another. */
  vagueAmount: string;
  /** Marks an amount or a currency as that of the account, where a card shows two. */
  own: string;
  /** Marks the other of the two. */
  foreign: string;
  /** Marks numbers that are no movement of money: rates, prices, taxes, references. */
  notAmount: string;
  fee: string;
  /** Fees that are listed, and are part of the amount. */
  includedFee: string;
  balance: string;
  currency: string;

  /** Money in, as a header or as a mark in a row. */
  in: string;
  out: string;
  /** The same, but only as a header. */
  inHeader: string;
  outHeader: string;
  /** Marks those of these that turn round with whose books they are in. */
  ledgerSide: string;
  /** Marks a row that the file counts as neither. */
  neutral: string;
  /** The header of a column of marks. */
  direction: string;
  /** A header that may stand over marks. */
  kind: string;

  status: string;
  booked: string;
  unbooked: string;

  id: string;
  /** The statement's own account number. */
  account: string;
  /** A column that may tell several accounts apart. */
  accountName: string;
  name: string;
  notName: string;
  description: string;
  remark: string;

  /** Labels of rows that state a figure. */
  opening: string;
  closing: string;
  dayBalance: string;
  /** Also a text that a movement can have. */
  balanceRow: string;
  /** Also a text that a movement can have. */
  total: string;
  turnover: string;
  /** Stands between a label and its date. */
  asOf: string;

  /** Headers that only a card's statement has. */
  card: string;
  /** The text of a card's repayment, which is money in. */
  repayment: string;
  /** A kind of row that is money out. */
  purchase: string;
}

export type Topic = keyof Words;

export interface Language extends Partial<Words> {
  /** The code page of its files that are not Unicode, unless that is Windows-1252. */
  encoding?: string;
}

/** Letters for money out and in that mean this only as a pair. */
export const markPairs = [
  ['w', 'd'],
  ['d', 'a'],
  ['t', 'j'],
  ['д', 'к'],
] as const;
