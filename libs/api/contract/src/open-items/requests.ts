import { sides, type Side } from '@counterfoil/records';
import { DayParameters } from '../common/moment';
import { ChoiceField, FlagParameter, LineField, maybe, optional } from '../declare/fields';

export class AgingParameters extends DayParameters {
  @ChoiceField(sides, maybe('By default sale, which is receivables')) side?: Side;
  @LineField(maybe("Only this party's")) party?: string;
  @FlagParameter('List the documents too') documents?: boolean;
  @ChoiceField(['json', 'csv'], optional) format?: 'json' | 'csv';
}
