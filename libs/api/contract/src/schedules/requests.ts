import {
  scheduleUnits,
  type HeldPosting,
  type RepeatedTrade,
  type ScheduleUnit,
  type Spread,
} from '@counterfoil/schedules';
import { TermsField } from '../common/document-fields';
import { MomentParameters } from '../common/moment';
import {
  AccountField,
  CurrencyField,
  DecimalField,
  NameField,
  NoteField,
  TagsField,
  UnitField,
} from '../common/value-fields';
import {
  BooleanField,
  ChoiceField,
  CountParameter,
  DateField,
  LineField,
  ListField,
  maybe,
  ObjectField,
  optional,
  SameFieldsAs,
  WholeField,
} from '../declare/fields';
import { PostingBody } from '../entries/requests';
import { LineBody } from '../invoicing/requests';

/** A schedule is saved whole with each of its dates, so what it repeats is kept small. */
const repeatedLinesMax = 200;
const [intervalMax, countMax] = [366, 10_000];
export const upcomingUsual = 100;

export class RepeatedEntryBody {
  @LineField(maybe("By default the schedule's name")) description?: string;
  @NoteField() note?: string;
  @TagsField() tags?: Record<string, string>;
  @UnitField() unit?: string;
  @ListField(PostingBody, repeatedLinesMax) postings!: PostingBody[];
}

@SameFieldsAs<RepeatedTrade>()
export class RepeatedTradeBody {
  @NameField({ description: "The customer's or vendor's id or number" }) party!: string;
  @NameField(maybe('On a bill, each date is added to it')) reference?: string;
  @TermsField() terms?: string;
  @CurrencyField() currency?: string;
  @BooleanField(optional) pricesIncludeTax?: boolean;
  @DecimalField(optional) discount?: string;
  @DecimalField(optional) discountPercent?: string;
  @ListField(LineBody, repeatedLinesMax) lines!: LineBody[];
  @NoteField(maybe('Markdown')) notes?: string;
  @BooleanField(maybe('Approve each on its date. By default each is left as a draft')) approve?: boolean;
}

@SameFieldsAs<Spread>()
export class SpreadBody {
  @DecimalField({ description: "The whole, in the book's currency", example: '1200.00' }) amount!: string;
  @AccountField({ example: 'Expenses:Insurance' }) debit!: string;
  @AccountField({ example: 'Assets:Prepaid' }) credit!: string;
  @UnitField() unit?: string;
}

export class ScheduleBody {
  @NameField({ example: 'Insurance' }) name!: string;
  @DateField({ description: 'The first date. Those up to today are posted at once', example: '2026-01-31' })
  start!: string;
  @ChoiceField(scheduleUnits, { example: 'month' }) every!: ScheduleUnit;
  @WholeField(1, intervalMax, maybe('How many of those lie between two dates; by default 1'))
  interval?: number;
  @BooleanField(maybe('Each date is the last day of its month')) monthEnd?: boolean;
  @WholeField(1, countMax, maybe('How many dates there are. A spread needs it')) count?: number;
  @DateField(maybe('No date is after this one')) end?: string;
  @ObjectField(RepeatedEntryBody, maybe('Give one of entry, invoice, bill and spread'))
  entry?: RepeatedEntryBody;
  @ObjectField(RepeatedTradeBody, optional) invoice?: RepeatedTradeBody;
  @ObjectField(RepeatedTradeBody, optional) bill?: RepeatedTradeBody;
  @ObjectField(SpreadBody, maybe('Equal shares, of which the last takes the remainder')) spread?: SpreadBody;
}

@SameFieldsAs<HeldPosting>()
export class HeldPostingBody {
  @DateField(maybe('By default its own date or, if that is locked, the first open day')) date?: string;
  @BooleanField(maybe('Post what the schedule says now, instead of what it said then')) asChanged?: boolean;
}

export class SkipBody {
  @LineField(optional) reason?: string;
}

export class UpcomingParameters extends MomentParameters {
  @CountParameter(1, countMax, `By default ${upcomingUsual}`) limit?: number;
}
