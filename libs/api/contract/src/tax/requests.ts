import type { MasterInput } from '@counterfoil/records';
import { taxIntervals, taxPoints, taxTreatments, type TaxCode, type TaxInterval } from '@counterfoil/tax';
import { DaysParameters } from '../common/moment';
import { AccountField, DecimalField } from '../common/value-fields';
import {
  BooleanField,
  ChoiceField,
  clearable,
  DateField,
  ListField,
  maybe,
  optional,
  SameFieldsAs,
} from '../declare/fields';
import { MasterBody } from '../records/requests';

const taxRatesMax = 100;

export class TaxRateBody {
  @DateField(optional) from?: string;
  @DecimalField(maybe('Of the net. Negative rates make a withholding code', '20')) percent?: string;
  @DecimalField(maybe("Instead of percent: an amount for each unit, in the book's currency", '2'))
  perUnit?: string;
}

@SameFieldsAs<MasterInput<TaxCode>>()
export class TaxCodeBody extends MasterBody {
  @ChoiceField(taxTreatments, maybe('Withholding is kept back by the buyer, and lowers what is owed'))
  treatment?: TaxCode['treatment'];
  @ListField(TaxRateBody, taxRatesMax, clearable) rates?: TaxRateBody[] | null;
  @BooleanField(maybe("Tax on tax: it is charged on the net and the line's other taxes")) compound?: boolean;
  @AccountField(clearable) outputAccount?: string | null;
  @AccountField(clearable) inputAccount?: string | null;
  @DecimalField(maybe('The share of tax on purchases that is got back, from 0 to 1')) recoverable?: string;
  @ChoiceField(taxPoints, maybe('When it falls due')) point?: TaxCode['point'];
}

export class TaxParameters extends DaysParameters {
  @ChoiceField(taxIntervals, maybe('Quarters and years are fiscal')) interval?: TaxInterval;
  @ChoiceField(['json', 'csv'], optional) format?: 'json' | 'csv';
}
