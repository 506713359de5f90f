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

describe('relative periods, on Wednesday 21 May 2025', () => {
  const today = '2025-05-21';
  const contexts = {
    ledger: { today, weekStart: 0, isLedgers: true },
    hledger: { today, weekStart: 1, isCompact: true },
  };

  // Ledger's are what Ledger 3.3.0 answers. hledger's are from its manual.
  it.each([
    ['ledger', 'last 3 months', '2025-02-21', '2025-05-21'],
    ['ledger', 'next 2 weeks', '2025-05-21', '2025-06-04'],
    ['ledger', 'this 3 months', '2025-05-21', '2025-08-21'],
    ['ledger', '3 months ago', '2025-02-21', '2025-02-22'],
    ['ledger', 'from 2 weeks ago to today', '2025-05-07', '2025-05-21'],
    ['ledger', 'last march', '2024-03-01', '2024-04-01'],
    ['ledger', 'next june', '2026-06-01', '2026-07-01'],
    ['ledger', 'this tuesday', '2025-05-20', '2025-05-21'],
    ['ledger', 'last friday', '2025-05-16', '2025-05-17'],
    ['ledger', '2024 march', '2024-03-01', '2024-04-01'],
    ['ledger', '15 march 2024', '2024-03-15', '2024-03-16'],
    ['ledger', 'jan - mar', '2025-01-01', '2025-04-01'],
    ['hledger', 'jan - mar', '2025-01-01', '2025-03-01'],
    ['hledger', 'jantoapr', '2025-01-01', '2025-04-01'],
    ['hledger', 'october', '2025-10-01', '2025-11-01'],
    ['hledger', '3monthsago', '2025-02-01', '2025-03-01'],
    ['hledger', 'from in 2 months', '2025-07-01', undefined],
    ['hledger', 'last march', '2025-03-01', '2025-04-01'],
    ['hledger', 'last may', '2024-05-01', '2024-06-01'],
    ['hledger', 'next june', '2025-06-01', '2025-07-01'],
    ['hledger', 'this tuesday', '2025-05-27', '2025-05-28'],
    ['hledger', 'last tuesday', '2025-05-20', '2025-05-21'],
  ])('%s reads "%s"', (dialect, text, begin, end) => {
    expect(parsePeriod(text, contexts[dialect])).toEqual({ begin, end });
  });
});
