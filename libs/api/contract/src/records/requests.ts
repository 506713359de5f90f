import { documentStates } from '@counterfoil/records';
import { MomentParameters } from '../common/moment';
import { DataField, NameField } from '../common/value-fields';
import {
  BooleanField,
  ChoiceField,
  clearable,
  CountParameter,
  DateField,
  FlagParameter,
  LineField,
  maybe,
  TextField,
} from '../declare/fields';

export const listedRecordsMax = 1_000;
export const listedRecordsUsual = 100;

/** A field that is left out stays as it is, and `null` clears it. */
export class MasterBody {
  @NameField(maybe('Required for a new record')) name?: string;
  @BooleanField({ ...clearable, description: 'It cannot go on new documents' }) inactive?: boolean | null;
  @BooleanField({ ...clearable, description: 'It is left out of pickers' }) hidden?: boolean | null;
  @NameField(clearable) externalId?: string | null;
  @NameField(clearable) source?: string | null;
  @DataField(clearable) data?: object | null;
}

export class ListParameters extends MomentParameters {
  @TextField(
    (text) =>
      /^[a-z-]{1,30}(,[a-z-]{1,30}){0,20}$/.test(text) ? undefined : 'must be states, with commas between',
    maybe(`Some of ${documentStates.join(', ')}; of master data, active, hidden or inactive`),
  )
  state?: string;
  @LineField(maybe("A customer's or vendor's id")) party?: string;
  @LineField(
    maybe(
      'Of invoices, bills and orders, the contract; of payments and credit notes, the side; of items, the kind; of receipts and stock documents, the type; of stock movements, the document',
    ),
  )
  of?: string;
  @DateField(maybe('The first date')) from?: string;
  @DateField(maybe('The last date, included')) to?: string;
  @FlagParameter('Only what has something open or unapplied') open?: boolean;
  @FlagParameter('Only what is open and was due before today') overdue?: boolean;
  @LineField(maybe('Part of a number, name or reference, in any case')) search?: string;
  @ChoiceField(
    ['ascending', 'descending'],
    maybe('By default documents come newest first, and the rest by name'),
  )
  order?: 'ascending' | 'descending';
  @CountParameter(1, listedRecordsMax, `By default ${listedRecordsUsual}`) limit?: number;
  @TextField(undefined, maybe('The `next` of the page before')) cursor?: string;
}
