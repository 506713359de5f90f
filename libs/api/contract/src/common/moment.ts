/** The parameters that say which state of a book a read is about, and which of its days. */
import { isIsoDate } from '@counterfoil/calendar';
import { checkText, DateField, Field, LineField, maybe, type Check } from '../declare/fields';

const isPosition = (text: string): boolean => /^\d{1,15}$/.test(text);
const positionOrText = { parse: (text: string): number | string => (isPosition(text) ? Number(text) : text) };

export function parseTime(text: string): Date | undefined {
  // An unescaped "+" arrives as a space.
  const [, date = '', time] =
    /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[-+ ]\d\d:\d\d))$/.exec(text) ?? [];
  const instant = new Date(date + (time?.replace(' ', '+') ?? ''));
  return isIsoDate(date) && instant.getUTCFullYear() <= 9999 ? instant : undefined;
}

export const checkAsOf: Check<string> = (text) =>
  isPosition(text) || parseTime(text)
    ? undefined
    : 'must be a position, or a time with its zone such as 2026-03-01T12:00:00Z';

const checkMinPosition: Check<string> = (text) =>
  isPosition(text) || text === 'latest' ? undefined : 'must be a position or "latest"';

export function AsOfParameter(): PropertyDecorator {
  const options = maybe('The book as it was at a position, or at a time of recording');
  return Field({ type: 'string' }, checkText(checkAsOf), options, positionOrText);
}

export class WaitParameters {
  @Field(
    { type: 'string' },
    checkText(checkMinPosition),
    maybe('Wait until the reports include this position, or with "latest" every write so far'),
    positionOrText,
  )
  minPosition?: number | 'latest';
}

export class MomentParameters extends WaitParameters {
  @AsOfParameter() asOf?: number | string;
}

export class DayParameters extends MomentParameters {
  @DateField(maybe('At the end of this day')) date?: string;
}

export class DaysParameters extends MomentParameters {
  @DateField(maybe("The first day. By default that of the last day's fiscal year")) from?: string;
  @DateField(maybe('The last day, included. By default today')) to?: string;
  @LineField(maybe('Instead of from and to: a fiscal year, a quarter such as 2025Q1, a month or a day'))
  period?: string;
}
