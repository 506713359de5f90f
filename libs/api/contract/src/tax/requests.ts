import type { MasterInput } from '@counterfoil/records';
import { taxIntervals, taxPoints, taxTreatments, type TaxCode, type TaxInterval } from '@counterfoil/tax';
import { DaysParameters } from '../common/moment';
import { AccountField, DecimalField } from '../common/value-fields';
import {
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
  @DecimalField({ example: '20' }) percent!: string;
}

@SameFieldsAs<MasterInput<TaxCode>>()
export class TaxCodeBody extends MasterBody {
  @ChoiceField(taxTreatments, optional) treatment?: TaxCode['treatment'];
  @ListField(TaxRateBody, taxRatesMax, clearable) rates?: TaxRateBody[] | null;
  @AccountField(clearable) outputAccount?: string | null;
  @AccountField(clearable) inputAccount?: string | null;
  @DecimalField(maybe('The share of tax on purchases that is got back, from 0 to 1')) recoverable?: string;
  @ChoiceField(taxPoints, maybe('When it falls due')) point?: TaxCode['point'];
}

export class TaxParameters extends DaysParameters {
  @ChoiceField(taxIntervals, maybe('Quarters and years are fiscal')) interval?: TaxInterval;
  @ChoiceField(['json', 'csv'], optional) format?: 'json' | 'csv';
}
