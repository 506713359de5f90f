import type { ExceptionKind } from '@counterfoil/client';
import { ChoiceField, CountParameter, DateField, LineField, TextField } from '@counterfoil/service-kit';
import { about, checkAsOf, MomentParameters } from '../http/parameters';
import { exceptionKinds } from './exceptions';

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
  since!: string;
  @DateField({ ...about("The period's first day. Without it, the sums are balances"), anyYear: true })
  from?: string;
  @DateField({ ...about("The period's last day, included"), anyYear: true }) to?: string;
  @LineField(about('Only this account and those under it')) account?: string;
  @LimitParameter limit?: string;
  @TextField(undefined, about('The `next` of the page before')) cursor?: string;
}

export class ExceptionParameters extends MomentParameters {
  @ChoiceField(exceptionKinds, about('All of them unless set')) kind?: ExceptionKind;
  @CountParameter(1, daysLateMax, 'How many days after its date an entry counts as back-dated: 1 by default')
  days?: string;
  @BeforeParameter before?: string;
  @LimitParameter limit?: string;
}

export class LogParameters {
  @BeforeParameter before?: string;
  @LimitParameter limit?: string;
}

export class ChainParameters {
  @CountParameter(0, Number.MAX_SAFE_INTEGER, 'Go on from the `checkedUpTo` of an unfinished check')
  after?: string;
}
