import { changingLines, openImportJob, stageLines, type BankMovement } from '@counterfoil/banking';
import { addDays } from '@counterfoil/calendar';
import type { Entry } from '@counterfoil/ledger';
import { invoices, openIndex } from '@counterfoil/open-items';
import { sum, type Job } from '@counterfoil/records';
import type { Plan } from './plan';
import { bank, customerIds } from './set-up';

const statementDays = 10;

/** The last days as the bank saw them, staged and waiting: what is booked, a fee, and an invoice that has been paid. */
export function lastStatement(plan: Plan, entries: Entry[]): Job {
  const from = addDays(plan.last, 1 - statementDays);
  const booked = entries.flatMap(({ date, description, postings }) =>
    postings
      .filter(({ account }) => account === bank)
      .map(({ amount }): BankMovement => ({ date, description, amount: amount.quantity })),
  );
  return {
    run(work) {
      const [open] = customerIds.flatMap((party) => work.listed(invoices, openIndex('sale', party)));
      const unbooked = [
        ...(open
          ? [{ date: plan.last, description: `${open.partyName} ${open.number ?? ''}`, amount: open.open }]
          : []),
        { date: plan.last, description: 'Monthly account fee', amount: '-14.50' },
      ];
      const all = [...booked, ...unbooked];
      const statement = {
        name: 'Riverside Savings.csv',
        format: 'csv',
        currencies: [plan.inputs.currency],
        warnings: [],
        decisions: [],
        closingDate: plan.last,
        closingBalance: sum(all.map(({ amount }) => amount)),
        lines: all.filter(({ date }) => date >= from),
      };
      const { job, lines } = openImportJob(work, { bankAccount: 'checking' }, statement);
      stageLines(work, job.id, lines);
      changingLines(work, 'stage', (changes) => (changes.job(job.id).state = 'open'));
    },
  };
}
