/** Lines that come from periodic transactions: a budget set against the postings, or a forecast after them. */
import {
  addDays,
  daysBetween,
  endOfTime,
  firstStart,
  laterOf,
  scheduleDates,
  type IsoDate,
} from '@counterfoil/calendar';
import { holds } from '@counterfoil/expressions';
import { nearestAccountIn, type Budget, type Posting } from '@counterfoil/ledger';
import { negateAmount } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import type { Figures } from './figures';
import { dateOfLine, type Line, type Pages } from './line';
import { isSelected } from './selection';
import type { ListingSpec } from './spec';

export const plannedLinesMax = 200_000;

interface Plan {
  posting: Posting;
  dates: Iterator<IsoDate, undefined>;
  next: IsoDate | undefined;
}

function plansOf(budgets: Budget[], datesOf: (budget: Budget) => Iterator<IsoDate, undefined>): Plan[] {
  return budgets.flatMap((budget) =>
    budget.postings.map((posting) => {
      const dates = datesOf(budget);
      return { posting, dates, next: dates.next().value };
    }),
  );
}

function lineCounter(): (date: IsoDate, description: string, posting: Posting) => Line {
  let count = 0;
  return (date, description, posting) => {
    if (++count > plannedLinesMax)
      throw new InputError(
        `a budget or forecast may make at most ${plannedLinesMax} lines; narrow its dates`,
      );
    return { entry: { date, description, postings: [posting] }, posting };
  };
}

/** Budgeted amounts come negated, each just before the first posting on or after its date, so a total is the excess. */
export async function* againstBudget(pages: Pages, budgets: Budget[], spec: ListingSpec): Pages {
  const accounts = new Set(budgets.flatMap(({ postings }) => postings.map(({ account }) => account)));
  const lineFor = lineCounter();
  let plans: Plan[] | undefined;
  const dueBy = (date: IsoDate): Line[] => {
    // A budget without a beginning starts with the period of the first posting that it covers.
    plans ??= plansOf(budgets, ({ schedule }) => {
      const begin = schedule.begin ?? (schedule.interval ? firstStart(date, schedule.interval) : date);
      return scheduleDates(schedule, { begin, end: endOfTime });
    });
    const lines: Line[] = [];
    for (let due = plans; (due = due.filter(({ next }) => next !== undefined && next <= date)).length > 0;) {
      for (const plan of due) {
        const { amount, cost } = plan.posting;
        const posting = { ...plan.posting, amount: negateAmount(amount), cost: cost && negateAmount(cost) };
        const line = lineFor(plan.next ?? date, 'Budget transaction', posting);
        lines.push(spec.basis === 'budget' ? { ...line, sum: [0n, posting.amount] } : line);
        plan.next = plan.dates.next().value;
      }
    }
    return lines.filter((line) => isSelected(line, spec));
  };
  for await (const page of pages) {
    yield page.flatMap((line) => {
      const account = nearestAccountIn(accounts, line.posting.account);
      if (account === undefined) return spec.budget?.unbudgeted ? [line] : [];
      if (!spec.budget?.budgeted) return [];
      const counted =
        account === line.posting.account ? line : { ...line, posting: { ...line.posting, account } };
      return [...dueBy(dateOfLine(line)), ...(isSelected(counted, spec) ? [counted] : [])];
    });
  }
  if (spec.budget?.budgeted) yield dueBy(spec.terminus.slice(0, 10));
}

/** A forecast starts with the period after today's. Each posting of it ends with its first line that fails the test. */
export async function* withForecast(pages: Pages, budgets: Budget[], figures: Figures): Pages {
  const { spec } = figures;
  const { today, forecast } = spec;
  yield* pages;
  if (forecast === undefined) return;
  const lineFor = lineCounter();
  const plans = plansOf(
    budgets.filter(({ schedule }) => schedule.interval !== undefined),
    ({ schedule }) => {
      const begin = schedule.interval && firstStart(today, schedule.interval);
      return scheduleDates(
        { ...schedule, begin, end: schedule.end && addDays(schedule.end, 1) },
        { begin: laterOf(addDays(today, 1), schedule.begin), end: endOfTime },
      );
    },
  );
  const latest = new Map(plans.map((plan) => [plan, '']));
  for (;;) {
    const live = plans.filter(
      ({ next }) => next !== undefined && daysBetween(today, next) <= 365 * forecast.years,
    );
    const plan = live.reduce<Plan | undefined>(
      (least, other) => (least && (latest.get(least) ?? '') <= (latest.get(other) ?? '') ? least : other),
      undefined,
    );
    if (plan?.next === undefined) return;
    const line = lineFor(plan.next, 'Forecast transaction', plan.posting);
    latest.set(plan, plan.next);
    plan.next = plan.dates.next().value;
    if (!isSelected(line, spec)) continue;
    // The test may speak of the running total, so the line goes through the report first.
    yield [line];
    if (!holds(forecast.whileTrue, figures.scopeOf(figures.measure(line)))) plan.next = undefined;
  }
}
