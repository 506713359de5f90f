/** Each report of the corpus prints the same from a book as from the file that was imported into it. */
import { existsSync, readFileSync } from 'node:fs';
import * as dialects from '@counterfoil/dialects';
import { affectsReading, filesInMemory, formatOf, gatherFiles } from '@counterfoil/journal';
import { textOf } from '../support/books';
import { describeIf } from '../support/oracles';
import { useServer } from '../support/server';
import { sharedPath } from '../support/shared';

const folder = sharedPath('conformance');
const now = { date: new Date().toISOString().slice(0, 10), time: '00:00:00' };

/** What only a file has. The docs list the same. */
const fileOnly = {
  ledger:
    /^(source|convert|stats|xml|emacs) |--(raw|script|download|price-db|options|init-file)|\b(filename|filebase|filepath|(beg|end)_(line|pos)|seq|id|uuid|idstring)\b|%[-\d.]*[SBbEe]/,
  hledger: /^(files|stats|add|import|diff) |--(new|diff)\b|^(print|aregister) .*json/,
};

/** A year after 9999, a check-in without an account, or an alias that leaves an account no name. */
const noBookCanHold = /^\d{5,}[-/]|^i \S+ \S+$|^alias .*\.\*\/=$/m;

/** An import has neither the report's auto postings for its assertions, nor the report's year for dates without one. */
const readsByReport = (args, text) =>
  (args.includes('--auto') && /^ +\S.*\d +=/m.test(text)) ||
  (args.some((arg) => arg.startsWith('--today')) && /^\d\d?[-/]\d\d?\s/m.test(text));

const ways = {
  ledger(args, host) {
    const line = dialects.withDefaults(dialects.parseLedgerCommandLine(args), host);
    return {
      line,
      isReport: line.command !== undefined && dialects.needsBooks(line.command),
      onFile: async () => textOf((await new dialects.Engine(host).open(line, 'ledger')).stream(line)),
      forImport: line.options.filter(([name]) => affectsReading(name)),
      forBook: () =>
        dialects.reportArguments({
          ...line,
          options: line.options.filter(
            (option) => dialects.scopeOf(option) !== 'file' && option[0] !== 'master-account',
          ),
        }),
    };
  },
  hledger(args, host) {
    const line = dialects.parseHledgerArguments(args, host);
    return {
      line,
      isReport: true,
      onFile: () => textOf(dialects.runHledgerOnFiles(line, host)),
      forImport: line.options.filter(([name]) => affectsReading(name) && name !== 'strict'),
      forBook: () =>
        dialects.hledgerArguments({ ...line, options: line.options.filter(([name]) => name !== 'alias') }),
    };
  },
};

describeIf(existsSync(folder), `there is no corpus at ${folder}`, 'from a book', () => {
  const server = useServer();

  it.each(['ledger', 'hledger'])('%s prints what it does from the file', async (dialect) => {
    const cases = [folder, `${folder}/more`].flatMap((home) =>
      readFileSync(`${home}/${dialect}.jsonl`, 'utf8')
        .trim()
        .split('\n')
        .map((line) => ({ ...JSON.parse(line), home })),
    );
    const differences = [];
    let compared = 0;
    for (const { id, args, files, stdin = '', env, ok, home } of cases) {
      const textIn = (file) =>
        file.file === undefined
          ? file
          : readFileSync(`${home}/files/${file.file.replace('files/', '')}`, 'utf8');
      const texts = filesInMemory(
        new Map([
          ['-', stdin],
          ['/dev/null', ''],
          ...Object.entries(files).map(([name, file]) => [name, textIn(file)]),
        ]),
      );
      if (!ok || noBookCanHold.test(stdin) || readsByReport(args, stdin)) continue;
      const { line, isReport, onFile, forImport, forBook } = ways[dialect](args, {
        files: () => texts,
        now: () => now,
        env: env ?? {},
        warn() {},
      });
      const roots = dialects.valuesOf(line, 'file');
      const words = [
        line.command,
        ...line.options.map(([name, value]) => `--${name}=${value}`),
        ...line.words,
      ];
      if (!isReport || roots.length === 0 || fileOnly[dialect].test(`${words.join(' ')} `)) continue;
      const expected = await onFile().catch(() => undefined);
      if (expected === undefined) continue;
      const book = server.book();
      const printed = await (async () => {
        let position = 0;
        for (const [index, root] of roots.entries()) {
          const gathered = [...gatherFiles(root, texts, dialects.valuesOf(line, 'rules-file').at(-1))];
          ({ position } = await book.importJournal({
            ...{ dialect, source: String(index), options: forImport.map((option) => option.join('=')) },
            files: gathered.map(([path, text], at) => ({
              path: (at === 0 ? formatOf(root).prefix : '') + path,
              text,
            })),
          }));
        }
        return textOf(
          book.run(dialect, forBook(), { minPosition: position, now: `${now.date}T${now.time}` }),
        );
      })().catch((error) => `refused: ${error.message}`);
      compared++;
      if (printed !== expected) differences.push({ id, words: words.join(' '), expected, printed });
    }
    process.stderr.write(
      `${dialect}: ${compared - differences.length} of ${compared} reports are the same from a book\n`,
    );
    expect(compared).toBeGreaterThan(400);
    expect(differences).toEqual([]);
  });
});
