import { compare, describeAmount } from '@counterfoil/money';
import type { Entry } from './entry';
import { timelineOf, type BookState } from './history';
import { refuse } from './refusal';
import { movementOf, Timeline } from './timeline';

/**
 * Checks balance assertions for a run of new entries. Each sees what is dated up to its own day: the book's
 * entries, those before it in the run, and its own postings down to the asserting one.
 */
export class AssertionChecker {
  private readonly added = new Map<string, Timeline>();

  constructor(private readonly state: BookState) {}

  check(entry: Entry): void {
    for (const [index, posting] of entry.postings.entries()) {
      const { account, assertion } = posting;
      if (!this.state.timelines.has(account) && assertion === undefined) continue;
      const movement = movementOf(entry, posting);
      const added = this.added.get(account) ?? new Timeline();
      added.add(movement);
      this.added.set(account, added);
      if (assertion === undefined) continue;

      const [date] = movement;
      const { commodity } = assertion;
      const recorded = timelineOf(this.state, account).balance(commodity, date);
      const { quantity } = recorded.addSum(added.balance(commodity, date));
      if (compare(quantity, assertion.quantity) === 0) continue;
      const held = describeAmount({ quantity, commodity });
      const detail = `${account} would hold ${held} on ${date}, not the asserted ${describeAmount(assertion)}`;
      refuse('assertion_failed', detail, `postings[${index}].assertion`);
    }
  }
}
