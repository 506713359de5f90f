import { commandHelp } from './command-line';
import { optionGroups } from './options';

export function ledgerHelp(): string {
  const row = (usage: string, help: string): string => `  ${usage.padEnd(36)} ${help}\n`;
  const options = optionGroups.map(([title, specs]) => {
    const rows = specs.map(({ name, aliases, argument, help }) =>
      row([`--${name}`, ...aliases].join(', ') + (argument ? ` ${argument}` : ''), help),
    );
    return `\n${title}:\n${rows.join('')}`;
  });
  return [
    'Usage: counterfoil ledger [COMMAND] (-f FILE | --book NAME) [options] [query]\n\n',
    'Without a command, commands are read from standard input. A query is made of account patterns,\n',
    '@payee, #code, =note, %tag=value and expr EXPRESSION, joined by and, or and not.\n\nCommands:\n',
    ...Object.entries(commandHelp).map(([name, help]) => row(name, help)),
    ...options,
  ].join('');
}
