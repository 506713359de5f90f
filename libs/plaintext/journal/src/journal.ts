import type {
  AccountAttributes,
  Budget,
  CommodityAttributes,
  Dialect,
  Entry,
  Preamble,
} from '@counterfoil/ledger';
import type { Price } from '@counterfoil/money';
import type { Pattern } from '@counterfoil/text';

export interface Place {
  file: string;
  line: number;
}

export type JournalItem = Place &
  ({ kind: 'entry'; data: Entry } | { kind: 'price'; data: Price } | { kind: 'budget'; data: Budget });

/** A journal that has been read and checked. Every amount in it is final. */
export interface Journal {
  dialect: Dialect;
  /** In the order of the files, which decides between prices of one day. */
  items: JournalItem[];
  /** The accounts that have a directive. */
  accounts: Map<string, AccountAttributes>;
  commodities: Map<string, CommodityAttributes>;
  preamble: Preamble;
  /** What `payee` directives say, for turning a bank's names into the journal's. */
  payeeRules: { aliases: [Pattern, payee: string][]; accounts: [Pattern, account: string][] };
  warnings: (Place & { cause: string })[];
  /** The files that were read, in order. */
  paths: string[];
}
