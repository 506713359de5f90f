import { activities, roles, type Activity, type Role } from '@counterfoil/ledger';
import { digestGroupings, reportRowsMax } from '@counterfoil/reports';
import {
  ChoiceField,
  CountParameter,
  DateField,
  FlagParameter,
  LineField,
  TextField,
} from '@counterfoil/service-kit';
import { about, CursorParameter, LimitParameter, MomentParameters } from './parameters';

export class ScopeParameters extends MomentParameters {
  @DateField(about("The first day. By default that of the last day's fiscal year")) from?: string;
  @DateField(about('The last day, included. By default today')) to?: string;
  @LineField(about('Instead of from and to: a fiscal year, a quarter such as 2025Q1, a month or a day'))
  period?: string;
  @LineField(about('Only this unit and those under it')) unit?: string;
  @LineField(about('Only this sub-ledger, by its id or external id')) subLedger?: string;
}

export class DigestParameters extends ScopeParameters {
  @LineField(about('Only this account and those under it')) account?: string;
  @ChoiceField(roles, { optional: true }) role?: Role;
  @ChoiceField(activities, { optional: true }) activity?: Activity;
  @TextField(
    (text) =>
      text.split(',').every((name) => digestGroupings.some((known) => known === name))
        ? undefined
        : `must be some of ${digestGroupings.join(', ')}, with commas between`,
    { optional: true },
  )
  groupBy?: string;
}

export class FigureParameters extends ScopeParameters {
  @LineField(about('A second column: previous, previous-year, or a period')) compare?: string;
  @ChoiceField(['cost', 'market'], about('How the balance sheet values holdings')) basis?: 'cost' | 'market';
  @ChoiceField(['before', 'after'], about("Whether the year's closing entries count. By default they do"))
  closing?: string;
  @FlagParameter('List holdings by account too') byAccount?: string;
  @LineField(about("By default the book's, or the one that most postings are in")) currency?: string;
}

export class DrillParameters extends FigureParameters {
  @CountParameter(0, reportRowsMax, "The index of the figure's row") row?: string;
  @LineField(about('Instead of a row, the name of one of the totals')) total?: string;
  @CountParameter(0, 3, "The index of the figure's column; the first by default") column?: string;
  @LimitParameter limit?: string;
  @CursorParameter cursor?: string;
}

export class StatementParameters extends FigureParameters {
  @FlagParameter('Sum this book and the books under it, by role') children?: string;
  @ChoiceField(['json', 'text', 'csv', 'xlsx', 'pdf'], { optional: true }) format?:
    'json' | 'text' | 'csv' | 'xlsx' | 'pdf';
  @LineField(about('Printed under the title')) subtitle?: string;
  @ChoiceField(['A4', 'Letter'], { optional: true }) paper?: 'A4' | 'Letter';
  @ChoiceField(['portrait', 'landscape'], { optional: true }) orientation?: 'portrait' | 'landscape';
}
