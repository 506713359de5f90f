/** The JSON of hledger-web 1.25, whose field names these are. */

export interface HledgerQuantity {
  /** Exact, so it may have more digits than a JavaScript number holds. */
  decimalMantissa: number;
  decimalPlaces: number;
  /** @format double */
  floatingPoint: number;
}

export interface HledgerAmount {
  acommodity: string;
  aprice: { tag: 'UnitPrice' | 'TotalPrice'; contents: HledgerAmount } | null;
  aquantity: HledgerQuantity;
  astyle: {
    ascommodityside: 'L' | 'R';
    ascommodityspaced: boolean;
    asdecimalpoint: string | null;
    asdigitgroups: [mark: string, sizes: number[]] | null;
    asprecision: number;
  };
}

export interface HledgerSourcePosition {
  sourceColumn: number;
  sourceLine: number;
  sourceName: string;
}

type HledgerStatus = 'Unmarked' | 'Pending' | 'Cleared';
type HledgerTag = [name: string, value: string];

export interface HledgerPosting {
  paccount: string;
  pamount: HledgerAmount[];
  pbalanceassertion: {
    baamount: HledgerAmount;
    bainclusive: boolean;
    baposition: HledgerSourcePosition;
    batotal: boolean;
  } | null;
  pcomment: string;
  pdate: string | null;
  pdate2: string | null;
  poriginal: null;
  pstatus: HledgerStatus;
  ptags: HledgerTag[];
  ptransaction_: string;
  ptype: 'RegularPosting' | 'VirtualPosting' | 'BalancedVirtualPosting';
}

export interface HledgerTransaction {
  tcode: string;
  tcomment: string;
  tdate: string;
  tdate2: string | null;
  tdescription: string;
  tindex: number;
  tpostings: HledgerPosting[];
  tprecedingcomment: string;
  tsourcepos: HledgerSourcePosition[];
  tstatus: HledgerStatus;
  ttags: HledgerTag[];
}

export interface HledgerPrice {
  mpdate: string;
  mpfrom: string;
  mprate: HledgerQuantity;
  mpto: string;
}

export interface HledgerAccount {
  aboring: boolean;
  adeclarationinfo: { adicomment: string; adideclarationorder: number; aditags: HledgerTag[] } | null;
  aebalance: HledgerAmount[];
  aibalance: HledgerAmount[];
  aname: string;
  anumpostings: number;
  aparent_: string;
  /** Always empty: `asubs_` names them. */
  asubs: HledgerAccount[];
  asubs_: string[];
}

/** Names of accounts or commodities, or whatever else the list is of. */
export type HledgerList = string[] | HledgerTransaction[] | HledgerPrice[] | HledgerAccount[];

export type HledgerAccountTransactions = [
  transaction: HledgerTransaction,
  asShown: HledgerTransaction,
  isSplit: boolean,
  otherAccounts: string,
  change: HledgerAmount[],
  balance: HledgerAmount[],
][];

/** The accounts, or one account's register. Amounts have a text for each commodity. */
export interface HledgerScreen {
  /** From the book's first posting to the day after its last. */
  span?: { begin?: string; end?: string };
  /** Of the deepest account. */
  depthMax: number;
  accounts: { account: string; label: string; level: number; balance: string[] }[];
  register: {
    number: number;
    date: string;
    mark: string;
    description: string;
    others: string;
    change: string[];
    total: string[];
    text: string;
  }[];
}
