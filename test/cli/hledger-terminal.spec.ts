/** The commands that talk to a terminal, driven through a real pseudo-terminal. */
import { chmodSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describeIf } from '../support/oracles';
import { program } from '../support/program';
import { useServer } from '../support/server';
import { hasTmux, shellWords, useTmux } from '../support/tmux';

const household = resolve('test/fixtures/hledger-ui/household.journal');
const lunch = (amount) => `2024-01-02 lunch\n  expenses:food  ${amount}\n  assets:cash\n`;

describeIf(hasTmux, 'tmux is not installed', 'in a terminal', () => {
  const tmux = useTmux();
  const write = (name, text) => writeFileSync(join(tmux.home, name), text);
  const read = (name) => readFileSync(join(tmux.home, name), 'utf8');

  /** Afterwards the shell tells the exit status, and whether the terminal's settings are as before. */
  function run(args, variables = '') {
    const command = shellWords([
      'sh',
      '-c',
      'echo $$ > pid; exec "$@"',
      'sh',
      process.execPath,
      program,
      ...args,
    ]);
    return tmux.open(
      `echo earlier text; before=$(stty -g); ${variables} ${command}; status=$?; ` +
        `[ "$(stty -g)" = "$before" ] && echo "restored, status $status"; read line`,
    );
  }
  async function expectRestored(terminal, status) {
    expect(await terminal.shows('restored')).toMatch(
      new RegExp(`^earlier text\n[^─]*restored, status ${status}\n`),
    );
    expect(terminal.state('#{alternate_on} #{cursor_flag} #{mouse_any_flag}')).toBe('0 1 0');
  }

  it('browses from the accounts to a transaction, by keys and by mouse', async () => {
    const ui = run(['hledger', 'ui', '--', '-f', household, '--today=2024-03-10']);
    await ui.shows(/assets:bank:checking +\$2,786\.00/);
    expect(ui.state('#{alternate_on} #{cursor_flag} #{mouse_any_flag}')).toBe('1 0 1');
    ui.press('Down', 'Right');
    await ui.shows(/pay the card +li:card +\$-100\.00 +\$3,236\.00/);
    ui.press('Home', 'Down', 'Right');
    await ui.shows(/Transaction #2 \(2 of 7 in assets:bank:checking\).*\n 2024-01-15 \* \(101\) Employer/);
    ui.sendBytes('\x1b[<0;1;5M\x1b[<0;1;5M\x1b[<0;9;5M');
    await ui.shows('assets:broker transactions (2/2)');
    ui.press('Left', 'V');
    await ui.shows(/at value[^]*assets:broker +\$75\.00/);
    ui.press('/', '(', 'Enter');
    await ui.shows(/missing closing|not a valid/);
    // Half a character, as a terminal in another encoding would send.
    ui.sendBytes([0xa3]);
    ui.press('C-u', 'cash', 'Enter');
    await ui.shows(/matching cash \(1\/1\)[^]*assets:cash +\$155\.00/);
    ui.resize(40, 8);
    await ui.shows(/^household.*\.\.\n assets:cash +\$155\.00\n{6}\?:help/);
    ui.resize(100, 30);
    ui.press('?');
    await ui.shows('filter by a query');
    ui.press('q', 'q');
    await expectRestored(ui, 0);
  });

  it.each([
    ['Ctrl-C', 0],
    ['SIGTERM', 143],
    ['SIGHUP', 129],
    ['SIGUSR2', 1],
  ])('gives the terminal back after %s', async (ending, status) => {
    write('crash.js', "process.on('SIGUSR2', () => { throw new Error('a bug'); });");
    const ui = run(['hledger', 'ui', '-f', household], 'NODE_OPTIONS="-r ./crash.js"');
    await ui.shows('account balances');
    if (ending === 'Ctrl-C') ui.press('C-c');
    else process.kill(Number(read('pid')), ending);
    await expectRestored(ui, status);
    expect(ui.screen().includes('Error: a bug')).toBe(ending === 'SIGUSR2');
  });

  it('is suspended and resumed by a shell', async () => {
    const shell = tmux.open('PS1="ready> " sh -i');
    shell.press(shellWords([process.execPath, program, 'hledger', 'ui', '-f', household]), 'Enter');
    await shell.shows('account balances');
    shell.press('C-z');
    await shell.shows('Stopped');
    expect(shell.state('#{alternate_on} #{cursor_flag}')).toBe('0 1');
    shell.press('fg', 'Enter');
    await shell.shows('account balances');
    shell.press('1');
    await shell.shows('to depth 1');
  });

  it('follows an included file through an error, and opens the editor at a transaction', async () => {
    write('main.journal', 'include part.journal\n');
    write('part.journal', lunch('$5'));
    write('vi', '#!/bin/sh\necho "$@" > edited\n');
    chmodSync(join(tmux.home, 'vi'), 0o755);
    const ui = run(['hledger', 'ui', '-w', '-f', 'main.journal'], 'EDITOR=./vi');
    await ui.shows(/expenses:food +\$5/);
    write('part.journal', `${lunch('$5')}  more  $1\n  again\n`);
    await ui.shows(/could not be read[^]*part\.journal:\d/);
    ui.press('Escape');
    await ui.shows(/NOT RELOADED[^]*expenses:food +\$5/);
    write('saved', `\n\n${lunch('$7')}`);
    renameSync(join(tmux.home, 'saved'), join(tmux.home, 'part.journal'));
    expect(await ui.shows(/expenses:food +\$7/)).not.toContain('NOT RELOADED');
    ui.press('Right', 'E', 'z');
    await ui.shows('nonzero transactions');
    expect(read('edited')).toMatch(/^\+3 \/.*part\.journal\n$/);
  });

  it('adds a transaction with Tab, whether it is typed slowly or ahead', async () => {
    write('add.journal', lunch('$5'));
    const ui = run(['hledger', 'ui', '-f', 'add.journal']);
    await ui.shows('account balances');
    ui.press('a');
    await ui.shows('Date [');
    ui.press('2024-02-01', 'Enter');
    await ui.shows('Description');
    ui.press('tea', 'Enter');
    await ui.shows('Account 1');
    ui.press('exp');
    await ui.shows(/: exp\n/);
    ui.press('Tab');
    await ui.shows(/: expenses:food\n/);
    ui.press('Enter', '$2', 'Enter');
    await ui.shows('Account 2');
    ui.sendBytes('as\t\r\r.\ry\r.\r');
    await ui.shows(/account balances[^]*assets:cash +\$-7\n expenses:food +\$7\n\n/);
  });

  describe('with a server', () => {
    const options = { port: 0 };
    const server = useServer(options);

    it('follows a book, also after its server restarts', async () => {
      const book = await server.openBook();
      const pay = (quantity) =>
        book.post({
          date: '2024-01-02',
          description: 'Rent',
          postings: [
            { account: 'Expenses:Rent', amount: { quantity, commodity: 'USD' } },
            { account: 'Assets:Bank' },
          ],
        });
      await pay('10.00');
      const variables = `COUNTERFOIL_URL=${server.url} COUNTERFOIL_TOKEN=${server.token}`;
      const ui = run(['hledger', 'ui', '--book', book.book], variables);
      await ui.shows(/Expenses:Rent +10\.00 USD/);
      await pay('2.50');
      await ui.shows(/Expenses:Rent +12\.50 USD/);
      ui.press('Right');
      await ui.shows('Assets:Bank transactions (2/2)');
      await pay('1.00');
      await ui.shows(/\(2\/3\)[^]*-1\.00 USD +-13\.50 USD/);
      ui.press('Right', 'a');
      await ui.shows(/Transaction #2[^]*Expenses:Rent +2\.50 USD[^]*that key works on files/);
      options.port = Number(new URL(server.url).port);
      await server.stop();
      await ui.shows('could not be read');
      await server.start();
      await ui.shows('(2 of 3 in');
      await pay('4.00');
      await ui.shows('(2 of 4 in');
      ui.press('q');
      await expectRestored(ui, 0);
    });
  });

  it("drops the line at Ctrl-C in Ledger's command loop, and goes on", async () => {
    write('loop.journal', lunch('$5'));
    const loop = run(['ledger', '-f', 'loop.journal']);
    await loop.shows(']');
    loop.press('nonsense', 'Left', 'C-c');
    await loop.shows('nonsense^C');
    loop.press('accounts food', 'Enter');
    await loop.shows('expenses:food');
    loop.press('C-d');
    await expectRestored(loop, 0);
  });
});
