import { optionSpecs, type LedgerCommand } from './options';

export function ledgerHelp(command: LedgerCommand | undefined): string {
  const lines = [...optionSpecs]
    .filter(([, { commands }]) => command === undefined || (commands?.includes(command) ?? true))
    .map(([name, { short, argument, help }]) => {
      const usage = `${short ? `-${short},` : '   '} --${name}${argument ? ` ${argument}` : ''}`;
      return `  ${usage.padEnd(26)}${help}\n`;
    });
  return (
    `Usage: counterfoil ${command ?? 'ledger balance|register|budget'} (-f FILE | --book NAME) [options] [query]\n\n` +
    'A query is made of account patterns, @payee, #code, =note, %tag=value and expr EXPRESSION,\n' +
    'joined by and, or and not.\n\n' +
    `Options:\n${lines.join('')}`
  );
}
