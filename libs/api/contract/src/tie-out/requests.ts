import { DayParameters } from '../common/moment';
import { CurrencyField } from '../common/value-fields';

export class TieOutParameters extends DayParameters {
  @CurrencyField() currency?: string;
}
