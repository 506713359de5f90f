/** The demo book: a small bicycle workshop that trades in dollars, buys parts in euros and keeps a little in a fund. */
import { addDays, addMonths, startOf, type IsoDate } from '@counterfoil/calendar';
import type { CommandService } from '@counterfoil/command';
import type { EventStore } from '@counterfoil/event-store';
import { shiftPoint } from '@counterfoil/money';

const book = 'demo';
const months = 14;

export async function addDemoBook(eventStore: EventStore, commands: CommandService): Promise<void> {
  if ((await eventStore.head(book)) > 0) return;
  const sender = { actor: 'demo' };
  await commands.importJournal(
    book,
    { files: new Map([['demo.journal', demoJournal(commands.today)]]), dialect: 'ledger' },
    sender,
  );
  await commands.execute(
    book,
    { type: 'OpenBook', settings: { name: 'Spoke & Sprocket Cycle Works', currency: 'USD' } },
    sender,
  );
}

/** Ends today, so that the demo always has a current month. */
function demoJournal(today: IsoDate): string {
  const first = addMonths(startOf(today, { unit: 'month' }), 1 - months);
  let seed = 2_718;
  const between = (least: number, most: number): number =>
    least + ((seed = (seed * 48_271) % 2_147_483_647) % (most - least + 1));
  const hundredths = (count: number): string => shiftPoint(String(count), -2);
  const usd = (cents: number): string => `${hundredths(cents)} USD`;
  const records: [IsoDate, string][] = [];
  const entry = (date: IsoDate, description: string, ...lines: string[]): void => {
    const mark = date < addDays(today, -7) ? '*' : '!';
    records.push([date, [`${date} ${mark} ${description}`, ...lines].join('\n    ')]);
  };
  const bank = 'Assets:Bank:Checking';

  entry(first, 'Owners pay in capital', `${bank}  ${usd(4_000_000)}`, 'Equity:Capital');
  entry(addDays(first, 1), 'Workstands and tools', `Assets:Equipment  ${usd(864_000)}`, bank);
  for (let month = 0; month < months; month++) {
    const day = (number: number): IsoDate => addDays(addMonths(first, month), number - 1);
    const [euro, fund] = [between(104, 116), 9_800 + month * 70 + between(0, 300)];
    records.push([day(1), `P ${day(1)} EUR ${usd(euro)}\nP ${day(1)} FUND ${usd(fund)}`]);
    entry(day(1), 'Workshop rent', `Expenses:Premises:Rent  ${usd(185_000)}`, bank);
    entry(day(9), 'Power and water', `Expenses:Premises:Utilities  ${usd(between(16_000, 31_000))}`, bank);
    const parts = between(140_000, 230_000);
    entry(
      day(3),
      'Euros for the parts order',
      `Assets:Bank:Euro  ${hundredths(parts + 5_000)} EUR @@ ${usd(Math.round(((parts + 5_000) * euro) / 100))}`,
      bank,
    );
    entry(day(5), 'Parts order', `Expenses:Parts  ${hundredths(parts)} EUR`, 'Assets:Bank:Euro');
    let tax = 0;
    for (const week of [6, 13, 20, 27]) {
      const [repairs, sales] = [between(130_000, 240_000), between(40_000, 130_000)];
      const weekTax = Math.round((repairs + sales) * 0.07);
      const income = [`Income:Repairs  ${usd(-repairs)}`, `Income:Accessories  ${usd(-sales)}`];
      entry(
        day(week),
        'Till takings',
        '; channel: shop',
        bank,
        ...income,
        `Liabilities:Sales Tax  ${usd(-weekTax)}`,
      );
      tax += weekTax;
    }
    const fleet = between(90_000, 160_000);
    entry(
      day(15),
      `(F-${101 + month}) Courier fleet service`,
      '; channel: fleet',
      `Assets:Receivable  ${usd(fleet)}`,
      'Income:Fleet Contracts',
    );
    entry(day(42), `(F-${101 + month}) Courier fleet pays`, `${bank}  ${usd(fleet)}`, 'Assets:Receivable');
    entry(day(25), 'Wages', `Expenses:Wages  ${usd(560_000)}`, bank);
    entry(day(45), 'Sales tax return', `Liabilities:Sales Tax  ${usd(tax)}`, bank);
    if (month % 3 === 2)
      entry(day(2), 'Savings into the index fund', `Assets:Investments  20 FUND @ ${usd(fund)}`, bank);
  }

  const plan = [
    `Expenses:Premises:Rent  ${usd(185_000)}`,
    `Expenses:Premises:Utilities  ${usd(25_000)}`,
    `Expenses:Wages  ${usd(560_000)}`,
  ];
  const heading = [
    'commodity USD\n    format 1,000.00 USD',
    'commodity EUR\n    format 1,000.00 EUR',
    [`~ monthly from ${first}`, ...plan, 'Equity:Budget'].join('\n    '),
  ];
  const past = records.filter(([date]) => date <= today).sort(([a], [b]) => a.localeCompare(b));
  return `${[...heading, ...past.map(([, text]) => text)].join('\n\n')}\n`;
}
