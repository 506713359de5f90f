import { addDays, addMonths, isIsoDate, occurrences, parsePeriod, printSchedule, splitIntoPeriods } from '.';

const context = { today: '2026-05-20', weekStart: 1 };

describe('dates', () => {
  it('exist only if the calendar has them', () => {
    expect(['2024-02-29', '2000-02-29'].every(isIsoDate)).toBe(true);
    expect(['2026-02-29', '1900-02-29', '2026-04-31', '2026-13-01', '2026-1-1'].some(isIsoDate)).toBe(false);
  });

  it('keep their order at the end of the calendar', () => {
    expect(addDays('9999-12-31', 1) > '9999-12-31').toBe(true);
    expect(addMonths('2024-01-31', 1)).toBe('2024-02-29');
  });
});

describe('period expressions', () => {
  it.each([
    ['2026', '2026-01-01', '2027-01-01'],
    ['2026/2', '2026-02-01', '2026-03-01'],
    ['last quarter', '2026-01-01', '2026-04-01'],
    ['this week', '2026-05-18', '2026-05-25'],
    ['from march to 2026-04-15', '2026-03-01', '2026-04-15'],
    ['2025..2026', '2025-01-01', '2026-01-01'],
    ['2026..', '2026-01-01', undefined],
    ['since 2 months ago', '2026-03-01', undefined],
  ])('read "%s"', (text, begin, end) => {
    expect(parsePeriod(text, context)).toEqual({ begin, end });
  });

  it.each(['', 'sometimes', 'every 0 days', '2026-02-30', 'from'])('refuse "%s"', (text) => {
    expect(() => parsePeriod(text, context)).toThrow('cannot read the period');
  });

  it.each([
    ['monthly from 2026-01-15', ['2026-01-15', '2026-02-01', '2026-03-01']],
    ['every 31st day of month', ['2026-01-31', '2026-02-28', '2026-03-31']],
    ['every 2nd thursday of month', ['2026-01-08', '2026-02-12', '2026-03-12']],
    ['every 2 weeks from 2026-03-02 to 2026-03-30', ['2026-03-02', '2026-03-16']],
    ['every feb 14th', ['2026-02-14']],
    ['2026-02-03', ['2026-02-03']],
  ])('schedule "%s", and print it to mean the same', (text, dates) => {
    const span = { begin: '2026-01-01', end: '2026-04-01' };
    const schedule = parsePeriod(text, context);
    expect(occurrences(schedule, span)).toEqual(dates);
    expect(parsePeriod(printSchedule(schedule), context)).toEqual(schedule);
  });

  it('cut a span at calendar boundaries, up to a limit', () => {
    expect(
      splitIntoPeriods({ begin: '2026-02-10', end: '2026-05-01' }, { unit: 'quarter', count: 1 }),
    ).toEqual([
      { begin: '2026-02-10', end: '2026-04-01' },
      { begin: '2026-04-01', end: '2026-05-01' },
    ]);
    expect(() =>
      splitIntoPeriods({ begin: '1900-01-01', end: '2100-01-01' }, { unit: 'day', count: 1 }),
    ).toThrow('at most');
  });
});
