import { DaysParameters } from '../common/moment';
import { CursorParameter, pageRowsMax } from '../common/paging';
import { ChoiceField, CountParameter, LineField, maybe, optional } from '../declare/fields';

export const tableFormats = ['json', 'csv', 'xlsx', 'pdf'] as const;
export type TableFormat = (typeof tableFormats)[number];

export class GeneralLedgerParameters extends DaysParameters {
  @LineField(maybe('Only this account, by its name or code, and those under it')) account?: string;
  @LineField(maybe("What closing balances are valued in. By default the book's")) currency?: string;
  @ChoiceField(tableFormats, optional) format?: TableFormat;
  @ChoiceField(['A4', 'Letter'], optional) paper?: 'A4' | 'Letter';
  @CountParameter(1, pageRowsMax, 'Rows on a page of JSON. Without it, all are streamed') limit?: number;
  @CursorParameter() cursor?: string;
}
