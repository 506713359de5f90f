/** Ledger's and hledger's command lines on files in memory. */
import * as dialects from '@counterfoil/dialects';
import { splitWords } from '@counterfoil/expressions';
import { filesInMemory } from '@counterfoil/journal';
import { textOf } from './books';

/** The first file is the one to read. A text alone is `main.journal`. */
export async function runDialect(dialect, texts, command, timeZone = 'UTC') {
  const named = typeof texts === 'string' ? { 'main.journal': texts } : texts;
  const files = filesInMemory(new Map(Object.entries(named)));
  const warnings = [];
  const host = {
    files: () => files,
    now: () => ({ date: '2025-05-21', time: '12:00:00' }),
    timeZone: () => timeZone,
    env: {},
    warn: (message) => warnings.push(message),
  };
  const args = ['-f', Object.keys(named)[0], ...splitWords(command)];
  const ofLedger = async (line) => (await new dialects.Engine(host).open(line, 'ledger')).stream(line);
  const text = await textOf(
    dialect === 'ledger'
      ? await ofLedger(dialects.parseLedgerCommandLine(args))
      : dialects.runHledgerOnFiles(dialects.parseHledgerArguments(args, host), host),
  );
  const lines = text.split('\n').map((line) => line.trim().replace(/ +/g, ' '));
  return { text, lines: lines.filter(Boolean), warnings };
}
