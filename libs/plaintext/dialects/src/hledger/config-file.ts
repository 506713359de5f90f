/** hledger's config files: options for every command, and then under `[COMMAND]` for one. */
import { splitWords } from '@counterfoil/expressions';
import { InputError, quoted } from '@counterfoil/text';
import type { Host } from '../host';
import { commandNamed, parseHledgerCommandLine, type HledgerCommandLine } from './command-line';
import { commands } from './options';

/** The command line with the options of its `--conf` before its own. No other file is read, so that scripts keep their output. */
export function withConfig(args: string[], host: Host): HledgerCommandLine {
  const line = parseHledgerCommandLine(args);
  const [choice, path = ''] = line.options.findLast(([name]) => name === 'conf' || name === 'no-conf') ?? [];
  if (choice === undefined && line.command !== undefined) warnOfUsualFile(host);
  if (choice !== 'conf') return line;
  const text = host.files().read(path);
  if (text === undefined) throw new InputError(`there is no config file ${quoted(path)}`);
  try {
    const [general = '', ...sections] = text.replace(/(^|\s)#.*/gm, '').split(/^\s*\[(.*)\]\s*$/m);
    const words = splitWords(general);
    const command = words[0]?.startsWith('-') === false ? commandNamed(words.shift() ?? '') : line.command;
    if (command === undefined) return line;
    const names = [command, ...commands[command].aliases];
    const own = sections.filter(
      (_, index) => index % 2 === 1 && names.includes(sections[index - 1]?.trim() ?? ''),
    );
    const configured = parseHledgerCommandLine([command, ...words, ...own.flatMap(splitWords)]);
    return {
      command,
      options: [...configured.options, ...line.options],
      words: [...line.words, ...configured.words],
    };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

function warnOfUsualFile(host: Host): void {
  const files = host.files();
  const usual = [
    'hledger.conf',
    '~/.hledger.conf',
    `${host.env['XDG_CONFIG_HOME'] || '~/.config'}/hledger/hledger.conf`,
  ];
  const path = usual.find((candidate) => files.read(candidate) !== undefined);
  if (path !== undefined) host.warn(`${path} is not read; add --conf ${path} to use it, or --no-conf`);
}
