import { lineStates } from '@counterfoil/banking';
import { isQuantity } from '@counterfoil/money';
import {
  checkText,
  CountParameter,
  DateField,
  Field,
  LineField,
  listSchema,
  TextField,
  textSchema,
  type Check,
} from '@counterfoil/service-kit';
import { listedRecordsMax, listedRecordsUsual } from '@counterfoil/contract';
import { about, CursorParameter, MomentParameters } from '../http/parameters';

const checkState = checkText((text) =>
  text.split(',').every((state) => (lineStates as readonly string[]).includes(state))
    ? undefined
    : `must be some of ${lineStates.join(', ')}`,
);
const checkStates: Check = (value) => [value].flat().map(checkState).find(Boolean);

export class BankListParameters extends MomentParameters {
  @LineField(about("A bank account's id")) bankAccount?: string;
  @DateField(about('The first date')) from?: string;
  @DateField(about('The last date, included')) to?: string;
  @LineField(about('Part of a text or amount, in any case')) search?: string;
  @CountParameter(1, listedRecordsMax, `By default ${listedRecordsUsual}`) limit?: string;
  @CursorParameter cursor?: string;
}

export class LineParameters extends BankListParameters {
  @LineField(about("An import job's id")) job?: string;
  @Field(listSchema(textSchema), checkStates, about(`Some of ${lineStates.join(', ')}`)) state?:
    string | string[];
}

export class CandidateParameters extends MomentParameters {
  @CountParameter(0, 366, "How far a posting's date may be from the line's; by default 7") days?: string;
}

export class ReconciliationParameters extends MomentParameters {
  @DateField(about('At the end of this day. By default that of the latest statement')) date?: string;
  @TextField(
    (text) => (isQuantity(text) ? undefined : 'must be a number such as -12.50'),
    about("The bank's balance on that day, where no statement states it"),
  )
  balance?: string;
}
