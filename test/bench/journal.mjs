// A repeatable journal that Ledger and hledger both read: ten years, about 1,000 accounts, three commodities,
// daily prices and a monthly budget.
const days = 3652;

export const dayAt = (index) => new Date(Date.UTC(2015, 0, 1 + index)).toISOString().slice(0, 10);

export function randomBelow(seed) {
  let state = seed;
  return (limit) => (state = (state * 48271) % 2147483647) % limit;
}

export function makeJournal(count, seed = 1) {
  const below = randomBelow(seed);
  const money = (cents) => `${Math.floor(cents / 100)}.${String(cents % 100).padStart(2, '0')}`;
  const expense = () => `Expenses:Dept${below(20)}:Item${below(25)}`;
  const bank = () => `Assets:Bank:Account${below(8)}`;
  const customer = () => `Assets:Receivable:Customer${below(400)}`;

  function postings() {
    const kind = below(100);
    const cents = 100 + below(250_000);
    const tax = Math.round(cents / 5);
    if (kind < 50) return [`${expense()}  $${money(cents)}`, bank()];
    if (kind < 75)
      return [
        `${customer()}  $${money(cents + tax)}`,
        `Income:Region${below(10)}:Product${below(10)}  $-${money(cents)}`,
        `Liabilities:VAT  $-${money(tax)}`,
      ];
    if (kind < 97) return [`${bank()}  $${money(cents)}`, customer()];
    if (kind < 99) return [`Assets:Bank:Euro  ${1 + below(900)}.00 EUR @ $${money(100 + below(30))}`, bank()];
    return [`Assets:Broker  ${1 + below(50)} ACME @ $${money(5000 + below(9000))}`, bank()];
  }

  const out = ['~ monthly from 2015-01-01'];
  for (let d = 0; d < 20; d++) out.push(`    Expenses:Dept${d}  $${money(count * 26)}`);
  out.push('    Assets:Bank', '');
  for (let i = 0; i < count; i++) {
    const date = dayAt(Math.floor((i * days) / count));
    out.push(`${date} ${below(10) ? '* ' : ''}(${i + 1}) Partner ${below(2000)}`);
    if (below(10) === 0) out.push(`    ; project: P${below(50)}`);
    for (const line of postings()) out.push(`    ${line}`);
    out.push('');
  }
  for (let d = 0; d <= days; d++)
    out.push(
      `P ${dayAt(d)} EUR $${money(100 + below(30))}`,
      `P ${dayAt(d)} ACME $${money(5000 + below(9000))}`,
    );
  return out.join('\n') + '\n';
}
