import { addDays, addMonths, daysBetween, startOf, type IsoDate } from '@counterfoil/calendar';
import { demoDaysMax } from '@counterfoil/contract';
import { entriesIn, todayIn, type Entry } from '@counterfoil/ledger';
import { invalidField, Problem } from '@counterfoil/service-kit';
import type { CommandService } from '../command-service';
import { earlierReceipt, handle, type Receipt, type Sender, type Instruction } from '../handle';
import { StaleMemory, type BookMemory } from '../writer/book-memory';
import { Plan, type DemoInputs } from './plan';
import { planRoutine } from './routine';
import { setUp } from './set-up';
import { lastStatement } from './statement';
import { planTrade } from './trade';

export interface DemoRequest extends Partial<Omit<DemoInputs, 'currency'>> {
  lockThrough?: IsoDate;
}

const usualMonths = 14;

/** Fills a book that has no entries, through ordinary commands, all or none. Returns its position. */
export function fillDemo(
  commands: CommandService,
  book: string,
  request: DemoRequest,
  sender: Sender,
): Promise<number> {
  let refusal: Problem | undefined;
  return commands.submit(book, async (memory) => {
    if (refusal !== undefined) throw refusal;
    const earlier = await earlierReceipt(memory, sender);
    if (earlier !== undefined) return earlier.position;
    await checkEmpty(memory);
    const plan = planOf(memory, request, commands.now());
    const run = (instruction: Instruction, from: Sender = { actor: sender.actor }): Promise<Receipt> =>
      handle(memory, instruction, from, commands.now());
    try {
      const entries: Entry[] = [];
      for (const instruction of plan.inOrder()) entries.push(...entriesIn((await run(instruction)).events));
      if (request.lockThrough !== undefined) await run({ type: 'LockPeriod', through: request.lockThrough });
      await run(lastStatement(plan, entries), sender);
    } catch (error) {
      if (error instanceof StaleMemory) throw error;
      // The writer then drops what is staged, and runs this again to be told why.
      refusal = error instanceof Problem ? error : new Problem(500, 'internal_error', 'the demo failed');
      if (refusal !== error) commands.log(error, `filling ${book} with the demo`);
      throw new StaleMemory();
    }
    return memory.head.position;
  });
}

async function checkEmpty(memory: BookMemory): Promise<void> {
  for (const account of memory.catalog.all('account').keys())
    if ((await memory.timeline(account)).commodities.length > 0)
      throw new Problem(409, 'book_not_empty', 'demo data fills only a book with no entries');
}

/** By default it ends today, so that it always has a current month. */
function planOf({ catalog: { settings } }: BookMemory, request: DemoRequest, now: Date): Plan {
  const today = todayIn(settings, now);
  const { capital = '40000.00', documents = 150, seed = 2_718 } = request;
  const start =
    request.start ??
    (request.days
      ? addDays(today, 1 - request.days)
      : addMonths(startOf(today, { unit: 'month' }), 1 - usualMonths));
  const days = request.days ?? Math.min(Math.max(daysBetween(start, today) + 1, 1), demoDaysMax);
  if (addDays(start, days - 1) > today || start > today)
    throw invalidField('start', `the demo must end by today, ${today}`);
  const plan = new Plan({ start, days, capital, documents, seed, currency: settings?.currency ?? 'USD' });
  setUp(plan, settings?.name);
  planRoutine(plan);
  planTrade(plan);
  return plan;
}
