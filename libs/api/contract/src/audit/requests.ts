import { checkAsOf, MomentParameters } from '../common/moment';
import { ChoiceField, CountParameter, DateField, LineField, maybe, TextField } from '../declare/fields';

export const exceptionKinds = ['back-dated', 'reversal', 'reopened'] as const;
export type ExceptionKind = (typeof exceptionKinds)[number];

export const auditRowsUsual = 100;
const auditRowsMax = 1_000;
const daysLateMax = 100_000;

const LimitParameter = CountParameter(1, auditRowsMax, `Events on a page: ${auditRowsUsual} by default`);
const BeforeParameter = CountParameter(
  1,
  Number.MAX_SAFE_INTEGER,
  'Only what stands before this position, such as the `next` of the page before',
);

export class RestatementParameters extends MomentParameters {
  @TextField(checkAsOf, {
    description: 'The earlier state: a position, or a time of recording. `asOf` is the later one',
    example: '1',
  })
  since!: number | string;
  @DateField({ ...maybe("The period's first day. Without it, the sums are balances"), anyYear: true })
  from?: string;
  @DateField({ ...maybe("The period's last day, included"), anyYear: true }) to?: string;
  @LineField(maybe('Only this account and those under it')) account?: string;
  @LimitParameter limit?: number;
  @TextField(undefined, maybe('The `next` of the page before')) cursor?: string;
}

export class ExceptionParameters extends MomentParameters {
  @ChoiceField(exceptionKinds, maybe('All of them unless set')) kind?: ExceptionKind;
  @CountParameter(1, daysLateMax, 'How many days after its date an entry counts as back-dated: 1 by default')
  days?: number;
  @BeforeParameter before?: number;
  @LimitParameter limit?: number;
}

export class LogParameters {
  @BeforeParameter before?: number;
  @LimitParameter limit?: number;
}

export class ChainParameters {
  @CountParameter(0, Number.MAX_SAFE_INTEGER, 'Go on from the `checkedUpTo` of an unfinished check')
  after?: number;
}
