import { activities, roles, type Activity, type Role } from '@counterfoil/ledger';
import { digestGroupings, reportRowsMax, statementKinds } from '@counterfoil/reports';
import { DaysParameters } from '../common/moment';
import { CursorParameter, LimitParameter } from '../common/paging';
import {
  ChoiceField,
  CountParameter,
  FlagParameter,
  LineField,
  maybe,
  optional,
  TextField,
} from '../declare/fields';

/** Each statement by itself, and the sets of several. */
export const requestableStatements = [...statementKinds, 'all', 'year-pack', 'closing-balances'] as const;
export type RequestedStatement = (typeof requestableStatements)[number];

/** A period, and the part of the company that it is about. */
export class ScopeParameters extends DaysParameters {
  @LineField(maybe('Only this unit and those under it')) unit?: string;
  @LineField(maybe('Only this sub-ledger, by its id or external id')) subLedger?: string;
}

export class DigestParameters extends ScopeParameters {
  @LineField(maybe('Only this account and those under it')) account?: string;
  @ChoiceField(roles, optional) role?: Role;
  @ChoiceField(activities, optional) activity?: Activity;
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
  @LineField(maybe('A second column: previous, previous-year, or a period')) compare?: string;
  @ChoiceField(['cost', 'market'], maybe('How the balance sheet values holdings')) basis?: 'cost' | 'market';
  @ChoiceField(['before', 'after'], maybe("Whether the year's closing entries count. By default they do"))
  closing?: 'before' | 'after';
  @FlagParameter('List holdings by account too') byAccount?: boolean;
  @LineField(maybe("By default the book's, or the one that most postings are in")) currency?: string;
}

/** A figure is named by the index of its `row` or by one of the `totals`, and by the index of its `column`. */
export class DrillParameters extends FigureParameters {
  @CountParameter(0, reportRowsMax, "The index of the figure's row") row?: number;
  @LineField(maybe('Instead of a row, the name of one of the totals')) total?: string;
  @CountParameter(0, 3, "The index of the figure's column; the first by default") column?: number;
  @LimitParameter() limit?: number;
  @CursorParameter() cursor?: string;
}

export class StatementParameters extends FigureParameters {
  @FlagParameter('Sum this book and the books under it, by role') children?: boolean;
  @ChoiceField(['json', 'text', 'csv', 'xlsx', 'pdf'], optional) format?:
    'json' | 'text' | 'csv' | 'xlsx' | 'pdf';
  @LineField(maybe('Printed under the title')) subtitle?: string;
  @ChoiceField(['A4', 'Letter'], optional) paper?: 'A4' | 'Letter';
  @ChoiceField(['portrait', 'landscape'], optional) orientation?: 'portrait' | 'landscape';
}
