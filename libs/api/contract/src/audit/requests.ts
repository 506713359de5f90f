import { sampleMethods, type SampleMethod } from '@counterfoil/reports';
import { checkAsOf, DaysParameters, MomentParameters, parseTime } from '../common/moment';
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

const TimeParameter = (description: string): PropertyDecorator =>
  TextField(
    (text) => (parseTime(text) ? undefined : 'must be a time with its zone, such as 2026-03-01T12:00:00Z'),
    maybe(description),
  );

export class LogParameters {
  @LineField(maybe("Only this actor's events: the whole actor, or the name of a token")) actor?: string;
  @LineField(maybe('Only this type of event, or the changes of this kind of record', 'invoice'))
  kind?: string;
  @TimeParameter('Only what was recorded at or after this time') since?: string;
  @TimeParameter('Only what was recorded before this time') until?: string;
  @BeforeParameter before?: number;
  @LimitParameter limit?: number;
}

export class ChainParameters {
  @CountParameter(0, Number.MAX_SAFE_INTEGER, 'Go on from the `checkedUpTo` of an unfinished check')
  after?: number;
}

export const sampleSizeUsual = 25;

export class SampleParameters extends DaysParameters {
  @LineField(maybe('Any text. Without it, one is chosen and given in the answer')) seed?: string;
  @ChoiceField(sampleMethods, maybe('By default random, where all entries have the same chance'))
  method?: SampleMethod;
  @CountParameter(1, auditRowsMax, `How many draws: ${sampleSizeUsual} by default`) size?: number;
  @LineField(maybe('Only entries on this account, by its name or code, or on one under it')) account?: string;
  @ChoiceField(['json', 'csv'], maybe('By default json')) format?: 'json' | 'csv';
}
