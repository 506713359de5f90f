import { sides, type Side } from '@counterfoil/records';
import {
  taxAccountUses,
  taxCategories,
  taxIntervals,
  taxItemTypes,
  taxPoints,
  taxTreatments,
  type TaxAccountUse,
  type TaxCode,
  type TaxCodeInput,
  type TaxInterval,
  type TaxItemType,
  type TaxReturnInput,
} from '@counterfoil/tax';
import { AnnotatedBody } from '../common/document-fields';
import { DaysParameters } from '../common/moment';
import { AccountField, DecimalField, NameField } from '../common/value-fields';
import {
  BooleanField,
  ChoiceField,
  clearable,
  CountParameter,
  DateField,
  FlagParameter,
  LineField,
  ListField,
  maybe,
  optional,
  SameFieldsAs,
} from '../declare/fields';
import { MasterBody } from '../records/requests';

const taxRatesMax = 100;
const offsetMax = 1_000_000_000;
export const taxEntriesPageMax = 1_000;

export class TaxRateBody {
  @DateField(optional) from?: string;
  @DecimalField(maybe('Of the net. Negative rates make a withholding code', '20')) percent?: string;
  @DecimalField(maybe("Instead of percent: an amount for each unit, in the book's currency", '2'))
  perUnit?: string;
}

@SameFieldsAs<TaxCodeInput>()
export class TaxCodeBody extends MasterBody {
  @ChoiceField(taxTreatments, maybe('Withholding is kept back by the buyer, and lowers what is owed'))
  treatment?: TaxCode['treatment'];
  @ChoiceField(taxCategories, {
    ...clearable,
    description:
      'On e-invoices, such as K for an intra-Community supply or G for an export. By default by the treatment',
  })
  category?: TaxCode['category'] | null;
  @LineField({ ...clearable, description: 'Why no tax is charged, as invoices say it' }) exemptionReason?:
    string | null;
  @ListField(TaxRateBody, taxRatesMax, clearable) rates?: TaxRateBody[] | null;
  @BooleanField(maybe("Tax on tax: it is charged on the net and the line's other taxes")) compound?: boolean;
  @AccountField(clearable) outputAccount?: string | null;
  @AccountField(clearable) inputAccount?: string | null;
  @DecimalField(maybe('The share of tax on purchases that is got back, from 0 to 1')) recoverable?: string;
  @ChoiceField(taxPoints, maybe('When it falls due')) point?: TaxCode['point'];
}

export class TaxParameters extends DaysParameters {
  @ChoiceField(taxIntervals, maybe('Quarters and years are fiscal')) interval?: TaxInterval;
  @ChoiceField(['json', 'csv', 'xlsx', 'pdf'], maybe('A workbook also has every entry')) format?:
    'json' | 'csv' | 'xlsx' | 'pdf';
}

export class TaxEntriesParameters extends DaysParameters {
  @NameField(maybe('A tax code, or "uncoded"')) code?: string;
  @ChoiceField(sides, optional) side?: Side;
  @ChoiceField(taxItemTypes, optional) type?: TaxItemType;
  @ChoiceField(taxAccountUses, maybe('Output tax, input tax and so on')) use?: TaxAccountUse;
  @AccountField(optional) account?: string;
  @FlagParameter('Only what was entered after its period had been filed') late?: boolean;
  @FlagParameter('True for withheld tax alone, and false for output and input tax alone') withheld?: boolean;
  @CountParameter(0, offsetMax, 'The `next` of the page before') offset?: number;
  @CountParameter(1, taxEntriesPageMax, `By default ${taxEntriesPageMax}. A CSV file has all`) limit?: number;
  @ChoiceField(['json', 'csv'], optional) format?: 'json' | 'csv';
}

@SameFieldsAs<TaxReturnInput>()
export class TaxReturnBody extends AnnotatedBody {
  @LineField(maybe('Instead of from and to: a fiscal year, a quarter or a month', '2025Q1')) period?: string;
  @DateField(maybe('The first day. By default the day after the last return')) from?: string;
  @DateField(maybe('The last day, included')) to?: string;
  @NameField(maybe('What the tax office calls it')) reference?: string;
}
