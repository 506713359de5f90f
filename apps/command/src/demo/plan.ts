import { addDays, type IsoDate } from '@counterfoil/calendar';
import type { Command, PostingDraft } from '@counterfoil/ledger';
import { shiftPoint, type Amount, type Quantity } from '@counterfoil/money';
import type { UnitOfWork } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import type { Instruction } from '../handle';

export interface DemoInputs {
  start: IsoDate;
  days: number;
  capital: Quantity;
  documents: number;
  seed: number;
  currency: string;
}

const modulus = 2_147_483_647;
/** Entries this recent have not reached the bank's statement. */
const clearingDays = 7;

/** Commands by their days. All chance is drawn while planning, so equal inputs give equal books. */
export class Plan {
  readonly last: IsoDate;
  readonly foreignCurrency: string;
  private readonly planned: [IsoDate, Instruction][] = [];
  private state: number;

  constructor(readonly inputs: DemoInputs) {
    this.last = addDays(inputs.start, inputs.days - 1);
    this.foreignCurrency = inputs.currency === 'EUR' ? 'CHF' : 'EUR';
    this.state = (inputs.seed % (modulus - 1)) + 1;
  }

  between(least: number, most: number): number {
    this.state = (this.state * 48_271) % modulus;
    return least + (this.state % (most - least + 1));
  }

  cents(least: number, most: number): Quantity {
    return shiftPoint(String(this.between(least * 100, most * 100)), -2);
  }

  pick<Choice>(choices: readonly [Choice, ...Choice[]]): Choice {
    return choices[this.between(0, choices.length - 1)] ?? choices[0];
  }

  money(quantity: Quantity): Amount {
    return { quantity, commodity: this.inputs.currency };
  }

  command(date: IsoDate, command: Command): void {
    this.planned.push([date, command]);
  }

  job(date: IsoDate, run: (work: UnitOfWork) => unknown): void {
    this.planned.push([date, { run }]);
  }

  entry(date: IsoDate, description: string, postings: PostingDraft[], unit?: string): void {
    const status = date < addDays(this.last, -clearingDays) ? 'cleared' : 'pending';
    this.command(date, { type: 'PostEntry', entry: { date, description, status, unit, postings } });
  }

  /** What falls after the last day has not happened yet. */
  inOrder(): Instruction[] {
    return this.planned
      .filter(([date]) => date <= this.last)
      .sort(([a], [b]) => compareText(a, b))
      .map(([, instruction]) => instruction);
  }
}
