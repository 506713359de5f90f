/** Holds a book against the model, on every day of a history. */
import { aging } from '@counterfoil/open-items';
import { Minor } from '@counterfoil/records';
import { bookFigures, financialStatement, JournalSource } from '@counterfoil/reports';
import { stockOnHand } from '@counterfoil/stock';
import { taxReport } from '@counterfoil/tax';
import { LoggedBook, tieOut } from '@counterfoil/tie-out';
import { waitingCosts } from './added-costs';
import { abs, Amounts, minorOf, need, number, total, Unfit, written } from './arithmetic';
import { BookModel } from './book-model';
import { foreignBanks, yearEnd } from './company';
import { EnteredBook, Fault, inDateOrder, inOtherOrder } from './entering';
import { expectedOn } from './expected';
import { dayOf } from './histories';

const from = dayOf(0);
const controlAccounts = /^(Receivables|Payables|Inventory|[A-Z]{3})$|Tax/;
const activities = ['operating', 'investing', 'financing', 'exchangeEffect'];

/** The model does not say how a sum is shared between these accounts. Inventory has a check of its own. */
const groups = {
  Returns: 'Sales',
  'Discounts Given': 'Sales',
  Inventory: 'Goods',
  'Goods Sold': 'Goods',
  'Stock Adjustments': 'Goods',
};

/** What the model expects on each day, up to that on which the last revaluation reverses. */
function expectationsOf({ settings, facts }) {
  const model = new BookModel(settings);
  const days = new Map();
  for (let day = 2; dayOf(day - 1) <= facts.at(-1)?.date; day++) {
    for (const fact of facts) if (fact.date === dayOf(day)) model.take(fact);
    days.set(dayOf(day), expectedOn(dayOf(day), model));
  }
  need(waitingCosts(model).length === 0, 'goods for every cost');
  return days;
}

/** Without the closing entries, which have a check of their own. */
const balancesOn = (date, entries) =>
  sumOf(entries.filter((entry) => entry.date <= date && entry.kind !== 'closing'));

function sumOf(entries) {
  const [atCost, held] = [new Amounts(), new Amounts()];
  for (const { postings } of entries)
    for (const { account, amount, cost } of postings) {
      const name = account.split(':').at(-1);
      atCost.add(name, number((cost ?? amount).quantity));
      if (amount.commodity === name) held.add(name, number(amount.quantity));
    }
  return { atCost, held };
}

function same(what, date, found, value, bound = 0n) {
  // The model's own fractions end far below this.
  if (abs(found - value) <= bound + number('0.000000001')) return;
  throw new Fault(what, `${written(found)} on ${date}, and should be ${written(value)} ± ${written(bound)}`);
}

const sameAs = ({ values, bounds }, name, date, found) =>
  same(name, date, found, values.of(name), bounds.of(name));

function checkLedger(entries, days, home) {
  for (const { date, postings } of entries)
    for (const { account, amount, cost } of postings)
      for (const { quantity, commodity } of [amount, cost ?? amount])
        same(`a fraction of a minor unit in ${account}`, date, number(quantity) % minorOf(commodity), 0n);
  for (const [date, { accounts, reports, inventory }] of days) {
    const { atCost, held } = balancesOn(date, entries);
    const grouped = new Amounts();
    for (const [name, value] of atCost) grouped.add(groups[name] ?? name, value);
    for (const name of new Set([...grouped.keys(), ...accounts.values.keys()]))
      sameAs(accounts, name, date, grouped.of(name));
    for (const bank of foreignBanks(home)) sameAs(reports, `held ${bank}`, date, held.of(bank));
    if (inventory) same('Inventory', date, atCost.of('Inventory'), inventory.value, inventory.bound);
  }
}

const isResult = (account) => /^(Income|Cost of Sales|Expenses):/.test(account);

/** In each unit, the year's income and expenses go to retained earnings, and nothing else moves. */
function checkClose({ entries }, { facts }) {
  if (!facts.some(({ path }) => path === 'closes')) return;
  const left = new Amounts();
  for (const { date, kind, unit = '', postings } of entries.filter((entry) => entry.date <= yearEnd))
    for (const { account, amount, cost } of postings) {
      const value = number((cost ?? amount).quantity);
      if (isResult(account) || kind === 'closing') left.add(`${account} ${unit}`, value);
      if (isResult(account) && kind !== 'closing') left.add(`Equity:Retained Earnings ${unit}`, -value);
      if (kind === 'closing' && date !== yearEnd) throw new Fault('a closing entry of another day', date);
    }
  for (const [name, value] of left) same(`${name} after the close`, yearEnd, value, 0n);
}

/** Tax that is entered for a day that is already filed is reported after the last filed day. Paying a return is no tax. */
function reportedBy(date, { entries, filedBefore }) {
  const paysAReturn = ({ document, postings }) =>
    document === undefined && postings.every(({ account }) => /:(Bank|Output Tax)$/.test(account));
  return balancesOn(
    date,
    entries.filter((entry) => filedBefore.get(entry) < date && !paysAReturn(entry)),
  ).atCost;
}

async function checkReports(book, days, home) {
  const [read, { entries }] = [readerOf(book, home), book];
  for (const [date, { reports, stock }] of days) {
    const { checks, agings, onHand, tax, cashFlow } = await read(date);
    const { atCost } = balancesOn(date, entries);

    for (const { name, unexplained } of checks) same(`unexplained ${name}`, date, number(unexplained), 0n);
    const checked = checks.flatMap(({ accounts }) => accounts.map((account) => account.split(':').at(-1)));
    for (const [name, value] of atCost)
      if (controlAccounts.test(name) && !checked.includes(name))
        same(`${name} without a check`, date, value, 0n);

    const found = new Amounts();
    for (const [side, { parties }] of Object.entries(agings))
      for (const { currency, open, bucket } of parties.flatMap(({ documents }) => documents))
        found.add(`${bucket === 'credit' ? 'credits' : 'open'} ${side} ${currency}`, abs(number(open)));
    for (const { item, quantity, value } of onHand.items)
      found.add(`quantity ${item}`, number(quantity)).add(`value ${item}`, number(value));
    for (const { item, warehouses } of onHand.items)
      for (const { warehouse, quantity, value } of warehouses)
        found
          .add(`quantity ${item} in ${warehouse}`, number(quantity))
          .add(`value ${item} in ${warehouse}`, number(value));
    for (const name of activities) found.add(name, number(cashFlow[name]?.quantity));
    for (const name of new Set([...found.keys(), ...reports.values.keys()]))
      if (!name.startsWith('held')) sameAs(reports, name, date, found.of(name));

    for (const { item, quantity, cheapest = 0n, dearest = 0n, bound } of stock) {
      const [middle, reach] = [cheapest + dearest, dearest - cheapest].map((own) => (own * quantity) / 2n);
      const rounding = quantity === 0n ? 0n : bound + minorOf(home);
      same(
        `${item} between its cheapest and dearest cost`,
        date,
        found.of(`value ${item}`),
        middle,
        reach + rounding,
      );
    }

    const cash = total(['Bank', ...foreignBanks(home)], atCost.of);
    same('closing cash', date, number(cashFlow.closingCash.quantity), cash);
    same('the sum of cash flows', date, total(activities, found.of), cash);

    const reported = reportedBy(date, book);
    same('reported output tax', date, number(tax.totals[0]?.output), -reported.of('Output Tax'));
    same('reported input tax', date, number(tax.totals[0]?.input), reported.of('Input Tax'));
    for (const { account, unexplained } of tax.accounts)
      same(`unexplained in ${account}`, date, number(unexplained), 0n);
  }
}

function readerOf(book, currency) {
  const { catalog, records, entries, source } = book;
  const journal = new JournalSource({ items: entries.map((data) => ({ kind: 'entry', data })) }, catalog);
  const logged = new LoggedBook();
  for (const event of book.events) logged.add(event);
  return async (to) => {
    const figures = await bookFigures(journal, { from, to, currency, needsFlows: true });
    return {
      checks: (await tieOut(logged, to)).checks,
      agings: {
        sale: await aging(records, 'sale', to, { lists: true }),
        purchase: await aging(records, 'purchase', to, { lists: true }),
      },
      onHand: await stockOnHand(records, new Minor(currency), to),
      tax: await taxReport(source, { from, to }),
      cashFlow: financialStatement('cash-flow', [figures], currency, catalog, {}).totals,
    };
  };
}

/** The first fault, if the history has one. `tally` counts the histories whose other order was valid. */
export async function faultIn(history, tally = { reordered: 0 }) {
  const { currency } = history.settings;
  const days = expectationsOf(history);
  let book;
  try {
    const inOrder = inDateOrder(history);
    checkLedger(inOrder.entries, days, currency);
    checkClose(inOrder, history);
    await checkReports(inOrder, days, currency);
    book = new EnteredBook(history.settings);
    if (inOtherOrder(history, book) === undefined) return undefined;
    tally.reordered++;
    checkLedger(book.entries, days, currency);
    checkClose(book, history);
    await checkReports(book, days, currency);
    for (const date of days.keys()) {
      const [first, second] = [inOrder, book].map(({ entries }) => balancesOn(date, entries).atCost);
      for (const name of new Set([...first.keys(), ...second.keys()]))
        same(`${name} beside date order`, date, second.of(name), first.of(name));
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const where = book === undefined ? 'In date order' : 'In another order';
    return { kind: `${where}, ${error.kind}`, message: `${where}, ${error.message}`, entered: book?.entered };
  }
}

/** Drops one fact after another, as long as the same kind of fault remains. */
export async function shrunk(history, fault) {
  for (let size = 8; size >= 1; size = Math.floor(size / 2))
    for (let end = history.facts.length; end > 0; end -= size) {
      const facts = history.facts.filter((_, at) => at >= end || at < end - size);
      const found = await faultIn({ ...history, facts }).catch((error) => {
        if (!(error instanceof Unfit)) throw error;
      });
      if (found?.kind === fault.kind) [history, fault] = [{ ...history, facts }, found];
    }
  const listed = fault.entered ?? history.facts;
  const lines = listed.map(({ name, path, body }) => `${name} ${path} ${JSON.stringify(body)}`);
  return [fault.message, JSON.stringify(history.settings), ...lines].join('\n');
}
