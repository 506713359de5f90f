import { isIsoDate, isTimeOfDay } from '@counterfoil/calendar';
import { dialects, statuses, type Dialect, type Status } from '@counterfoil/ledger';
import type { PostingOrder } from '@counterfoil/reports';
import { AsOfParameter, MomentParameters, WaitParameters } from '../common/moment';
import { CursorParameter, LimitParameter } from '../common/paging';
import {
  checkText,
  ChoiceField,
  CountParameter,
  DateField,
  Field,
  FlagParameter,
  LineField,
  maybe,
  optional,
  TextField,
  type Check,
} from '../declare/fields';

const argumentsMax = 200;

/** The lists that hledger-web serves. */
export const hledgerLists = ['accountnames', 'transactions', 'prices', 'commodities', 'accounts'] as const;

const BeginParameter = TextField(undefined, maybe('The first date'));
const EndParameter = TextField(undefined, maybe('The date after the last'));
const FormatParameter = ChoiceField(['json', 'csv'], optional);

const HeldParameter = FlagParameter(
  'Give each account `held`, `incoming` and `available`, from the open holds',
);

export class FilterParameters extends WaitParameters {
  @TextField(undefined, maybe("In Ledger's query language, or hledger's with dialect=hledger"))
  query?: string;
  @ChoiceField(dialects, maybe('The query language, and whose rules choose prices')) dialect?: Dialect;
  @BeginParameter begin?: string;
  @EndParameter end?: string;
  @ChoiceField(statuses, maybe('Only postings with this status')) status?: Status;
  @LineField(maybe('Only entries of this unit and those under it')) unit?: string;
  @FlagParameter('Leave out virtual postings') real?: boolean;
  @CountParameter(1, 1_000, 'Count deeper accounts with their ancestor at this depth') depth?: number;
  @TextField(undefined, maybe('cost, market, or a commodity to convert to')) value?: string;
  @DateField({ ...maybe("Use this day's prices"), anyYear: true }) valueDate?: string;
}

export class StreamParameters extends FilterParameters {
  @HeldParameter held?: boolean;
}

export class ReportParameters extends FilterParameters {
  @AsOfParameter() asOf?: number | string;
  @TextField(undefined, maybe('daily, weekly, monthly, quarterly, yearly, or such as "every 2 months"'))
  interval?: string;
  @FormatParameter format?: 'json' | 'csv';
}

export class BalanceParameters extends ReportParameters {
  @FlagParameter('Count what came before `begin` too, so that periods show closing balances')
  historical?: boolean;
  @FlagParameter('Keep accounts whose postings sum to zero') empty?: boolean;
  @HeldParameter held?: boolean;
}

export class RegisterParameters extends ReportParameters {
  @FlagParameter('Start the running total from the balance before `begin`') historical?: boolean;
  @ChoiceField(['date', 'newest', 'recorded'], maybe('By date, oldest first, unless set'))
  order?: PostingOrder;
  @FlagParameter('Leave the running total of postings empty, which makes a search faster with order=newest')
  noTotal?: boolean;
  @LimitParameter() limit?: number;
  @CursorParameter() cursor?: string;
}

export class PriceParameters extends MomentParameters {
  @TextField(undefined, maybe('Only prices of this commodity')) commodity?: string;
  @ChoiceField(['quote', 'cost'], maybe('Only quotes, or only prices that entries imply')) source?:
    'quote' | 'cost';
  @BeginParameter begin?: string;
  @EndParameter end?: string;
  @FormatParameter format?: 'json' | 'csv';
  @LimitParameter() limit?: number;
  @CursorParameter() cursor?: string;
}

const checkArguments: Check = (value) => {
  const args: unknown[] = Array.isArray(value) ? value : [value];
  return args.length > argumentsMax
    ? `may be given at most ${argumentsMax} times`
    : args.map(checkText()).find(Boolean);
};

export class RunParameters extends MomentParameters {
  @ChoiceField(['ledger', 'hledger'], optional) dialect?: string;
  @Field({ type: 'array', items: { type: 'string' } }, checkArguments, {
    description: 'The command line, one argument each',
  })
  arg!: string | string[];
  @TextField(
    (text) =>
      isIsoDate(text.slice(0, 10)) && text[10] === 'T' && isTimeOfDay(text.slice(11))
        ? undefined
        : 'must be written as YYYY-MM-DDTHH:MM:SS',
    maybe("The caller's local time, for words such as today. By default the end of the book's day"),
  )
  now?: string;
}

export class ScreenParameters extends MomentParameters {
  @Field({ type: 'array', items: { type: 'string' } }, checkArguments, {
    description: "hledger's command line, one argument each, starting with `ui`",
  })
  arg!: string | string[];
  @TextField(undefined, maybe("This account's register, instead of the accounts")) account?: string;
  @DateField(maybe("The caller's day. By default the book's")) today?: string;
}
