import { lineStates, type LineState } from '@counterfoil/banking';
import { isQuantity } from '@counterfoil/money';
import { MomentParameters } from '../common/moment';
import {
  checkText,
  CountParameter,
  DateField,
  Field,
  LineField,
  maybe,
  TextField,
  type Check,
} from '../declare/fields';
import { listedRecordsMax, listedRecordsUsual } from '../records/requests';
import { matchDaysMax } from './requests';

const checkState = checkText((text) =>
  text.split(',').every((state) => (lineStates as readonly string[]).includes(state))
    ? undefined
    : `must be some of ${lineStates.join(', ')}`,
);
const checkStates: Check = (value) => [value].flat().map(checkState).find(Boolean);

export class BankListParameters extends MomentParameters {
  @LineField(maybe("A bank account's id")) bankAccount?: string;
  @DateField(maybe('The first date')) from?: string;
  @DateField(maybe('The last date, included')) to?: string;
  @LineField(maybe('Part of a text or amount, in any case')) search?: string;
  @CountParameter(1, listedRecordsMax, `By default ${listedRecordsUsual}`) limit?: number;
  @TextField(undefined, { ...maybe('The `next` of the page before'), lengthMax: 4_000 }) cursor?: string;
}

export class LineParameters extends BankListParameters {
  @LineField(maybe("An import job's id")) job?: string;
  @Field({ type: 'array', items: { type: 'string' } }, checkStates, maybe(`Some of ${lineStates.join(', ')}`))
  state?: LineState | LineState[];
}

export class CandidateParameters extends MomentParameters {
  @CountParameter(0, matchDaysMax, "How far a posting's date may be from the line's; by default 7")
  days?: number;
}

export class ReconciliationParameters extends MomentParameters {
  @DateField(maybe('At the end of this day. By default that of the latest statement')) date?: string;
  @TextField(
    (text) => (isQuantity(text) ? undefined : 'must be a number such as -12.50'),
    maybe("The bank's balance on that day, where no statement states it"),
  )
  balance?: string;
}
