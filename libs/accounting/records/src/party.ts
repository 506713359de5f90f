import type { ContactDetails } from '@counterfoil/ledger';
import type { Master } from './master';

/** A customer or vendor. Its rules are in `parties`; its shape is here because issued documents keep a copy. */
export interface Party extends Master, ContactDetails {
  description?: string;
  /** The URL of a picture. */
  picture?: string;
  /** The default for lines that name no tax code. */
  taxCode?: string;
}
