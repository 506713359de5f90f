/** `add` asks for transactions, offering the latest one with a like description as the model. */
import { parseLooseDate } from '@counterfoil/calendar';
import { filesInMemory, JournalError, readJournal } from '@counterfoil/journal';
import type { Entry } from '@counterfoil/ledger';
import { Balance, negateAmount, scanAmount } from '@counterfoil/money';
import { InputError, plural, quoted } from '@counterfoil/text';
import type { Host } from '../host';
import { entriesLike } from '../likeness';
import { accountText, entryText } from './entry-text';
import { accountNames } from './name-lists';
import type { Report } from './report';
import type { Request } from './request';
import { entriesOf } from './tables/derived';
import { appendEntries } from './unseen';

class Ended extends Error {}
class Restarted extends Error {}

type Ask = (question: string, usual?: string, choices?: Iterable<string>) => Promise<string>;

export async function addText(
  request: Request,
  host: Host,
  path: string,
  open: (host: Host) => Promise<Report>,
  read: (host: Host) => unknown,
): Promise<string> {
  if (host.ask === undefined) throw new InputError('add needs a terminal to ask on');
  if (host.files().read(path) === undefined) host.writeFile?.(path, '');
  const given = [...request.line.words];
  let notice = `Adding to ${path}. Enter takes what is in brackets, Tab completes, < starts again, and . ends.\n`;
  const ask: Ask = async (question, usual = '', choices = []) => {
    const offered = given.shift() ?? usual;
    const prompt = `${notice}${question}${offered && ` [${offered}]`}: `;
    const answer = (await host.ask?.(prompt, [...new Set([offered, ...choices])].filter(Boolean)))?.trim();
    notice = '';
    if (answer === undefined) throw new Ended();
    if (answer === '<') throw new Restarted();
    return answer || offered;
  };
  let [date, count] = [request.today, 0];
  for (;;) {
    const report = await open(host);
    try {
      const [, day = '', code = ''] =
        /^(.*?)\s*(\(.*\))?$/.exec(await ask('Date', date, ['today', 'yesterday', 'tomorrow'])) ?? [];
      if (day === '.') break;
      date = parseLooseDate(day, request.calendar);
      const text = await askForEntry(`${date} ${code}`, ask, report);
      notice = text;
      if (!/^y/i.test(await ask('Save this transaction to the journal?', 'y'))) continue;
      appendEntries(path, text, host, read);
      [notice, count] = ['Saved.\n', count + 1];
    } catch (error) {
      if (error instanceof Ended) break;
      if (error instanceof InputError || error instanceof JournalError) notice = `${error.message}\n`;
      else if (!(error instanceof Restarted)) throw error;
    }
  }
  return `\nAdded ${plural(count, 'transaction')}.\n`;
}

async function askForEntry(heading: string, ask: Ask, report: Report): Promise<string> {
  const { amounts, request, selection } = report;
  const entries = await entriesOf(selection.source);
  const description = await ask(
    'Description',
    '',
    entries.map((entry) => entry.description),
  );
  const model: Entry | undefined = entriesLike(description, entries).at(-1);
  const known = new Set([...report.declaredAccounts, ...(await accountNames(selection.source))]);
  const decimalMarkOf = (commodity: string): '.' | ',' | undefined =>
    report.catalog.get('commodity', commodity)?.style.decimalMark;
  const [lines, sum] = [[`${heading} ${description}`], new Balance()];
  for (let number = 1; ; number++) {
    const [open] = sum.amounts();
    const like = model?.postings[number - 1];
    const isDone = number > 1 && open === undefined;
    const account = await ask(
      `Account ${number}${isDone ? ' (or . to finish)' : ''}`,
      like && !isDone ? accountText(like) : '',
      known,
    );
    if (account === '' || account === '.') break;
    if (request.has('no-new-accounts') && !known.has(account.replace(/^[([](.*)[)\]]$/, '$1')))
      throw new InputError(`there is no account ${quoted(account)}`);
    const usual = open === undefined ? like?.amount : negateAmount(open);
    const written = await ask(`Amount  ${number}`, usual && amounts.full(usual));
    const amount = scanAmount(written, 0, { dialect: 'hledger', decimalMarkOf })?.amount;
    if (amount !== undefined && !account.startsWith('(')) sum.add(amount);
    lines.push(`    ${account}  ${written}`);
  }
  const styles = [...report.catalog.all('commodity')]
    .filter(([name]) => name !== '')
    .map(([commodity]) => `commodity ${amounts.exact({ quantity: '1000.00', commodity })}\n`);
  const journal = readJournal({
    files: filesInMemory(
      new Map([
        ['typed', `${lines.join('\n')}\n`],
        ['styles', styles.join('')],
      ]),
    ),
    roots: ['styles', 'typed'],
    dialect: 'hledger',
    today: request.today,
    options: [['ignore-assertions', '']],
  });
  const [item] = journal.items;
  if (item?.kind !== 'entry' || item.data.postings.length === 0)
    throw new InputError('a transaction needs postings');
  return entryText(item.data, amounts, false);
}
