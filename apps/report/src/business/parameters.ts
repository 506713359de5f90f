import { documentStates, sides, type Side } from '@counterfoil/records';
import {
  ChoiceField,
  CountParameter,
  DateField,
  FlagParameter,
  LineField,
  TextField,
} from '@counterfoil/service-kit';
import { taxIntervals, type TaxInterval } from '@counterfoil/tax';
import { about, MomentParameters } from '../http/parameters';

export const listedRecordsMax = 1_000;
export const listedRecordsUsual = 100;

export class RecordsParameters extends MomentParameters {
  @TextField(
    (text) =>
      /^[a-z-]{1,30}(,[a-z-]{1,30}){0,20}$/.test(text) ? undefined : 'must be states, with commas between',
    about(`Some of ${documentStates.join(', ')}; of master data, active, hidden or inactive`),
  )
  state?: string;
  @LineField(about("A customer's or vendor's id")) party?: string;
  @LineField(
    about(
      'Of invoices, bills and orders, the contract; of payments and credit notes, the side; of items, the kind; of receipts and stock documents, the type; of stock movements, the document',
    ),
  )
  of?: string;
  @DateField(about('The first date')) from?: string;
  @DateField(about('The last date, included')) to?: string;
  @FlagParameter('Only what has something open or unapplied') open?: string;
  @FlagParameter('Only what is open and was due before today') overdue?: string;
  @LineField(about('Part of a number, name or reference, in any case')) search?: string;
  @ChoiceField(
    ['ascending', 'descending'],
    about('By default documents come newest first, and the rest by name'),
  )
  order?: string;
  @CountParameter(1, listedRecordsMax, `By default ${listedRecordsUsual}`) limit?: string;
  @TextField(undefined, about('The `next` of the page before')) cursor?: string;
}

export class PaperParameters extends MomentParameters {
  @ChoiceField(['json', 'pdf'], { optional: true }) format?: string;
  @ChoiceField(['A4', 'Letter'], { optional: true }) paper?: 'A4' | 'Letter';
}

export class DayParameters extends MomentParameters {
  @DateField(about('At the end of this day')) date?: string;
}

export class AgingParameters extends DayParameters {
  @ChoiceField(sides, about('By default sale, which is receivables')) side?: Side;
  @LineField(about("Only this party's")) party?: string;
  @FlagParameter('List the documents too') documents?: string;
  @ChoiceField(['json', 'csv'], { optional: true }) format?: string;
}

export class DaysParameters extends MomentParameters {
  @DateField(about("The first day. By default that of the last day's fiscal year")) from?: string;
  @DateField(about('The last day, included. By default today')) to?: string;
  @LineField(about('Instead of from and to: a fiscal year, a quarter such as 2025Q1, a month or a day'))
  period?: string;
}

export class TaxParameters extends DaysParameters {
  @ChoiceField(taxIntervals, about('Quarters and years are fiscal')) interval?: TaxInterval;
  @ChoiceField(['json', 'csv'], { optional: true }) format?: string;
}

export class RemainsParameters extends DayParameters {
  @LineField(about('By default the built-in one')) ledger?: string;
  @LineField(about('The dimensions to keep apart, with commas between. By default all')) by?: string;
  @LineField(about('Values of dimensions', 'warehouse=London,item=shirt')) where?: string;
}

export class TurnoverParameters extends DaysParameters {
  @LineField(about('As for remains')) ledger?: string;
  @LineField(about('As for remains')) by?: string;
  @LineField(about('As for remains')) where?: string;
}
