import type { Option } from '@counterfoil/journal';
import { InputError, quoted } from '@counterfoil/text';
import { commands, generalOptions, localOptions, type HledgerCommand, type OptionSpec } from './options';

export interface HledgerCommandLine {
  command?: HledgerCommand;
  /** By their main names, in the order given. */
  options: Option[];
  words: string[];
}

/** Commands and long options may be cut short. A command's own options come after it. */
export function parseHledgerCommandLine(args: readonly string[]): HledgerCommandLine {
  const line: HledgerCommandLine = { options: [], words: [] };
  const rest = [...args];
  const add = (spelling: string, attached?: string): OptionSpec => {
    const spec = optionSpelled(spelling, line.command);
    const value =
      spec.argument === undefined || spec.isOptional ? (attached ?? '') : (attached ?? rest.shift());
    if (value === undefined)
      throw new InputError(`the option ${spelling} needs ${spec.argument ?? ''} after it`);
    if (spec.argument === undefined && value !== '')
      throw new InputError(`the option ${spelling} takes no argument`);
    line.options.push([spec.name, value]);
    return spec;
  };
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') line.words.push(...rest.splice(0));
    else if (/^-\d+$/.test(arg)) add('--depth', arg.slice(1));
    else if (arg.startsWith('--')) add(...(arg.split(/=(.*)/s, 2) as [string, string?]));
    else if (/^-./.test(arg)) {
      const spelling = arg.slice(0, 2);
      const takesArgument = optionSpelled(spelling, line.command).argument !== undefined;
      add(spelling, takesArgument && arg.length > 2 ? arg.slice(2).replace(/^=/, '') : undefined);
      if (!takesArgument && arg.length > 2) rest.unshift(`-${arg.slice(2)}`);
    } else if (line.command === undefined) line.command = commandNamed(arg);
    else line.words.push(arg);
  }
  return line;
}

export function commandNamed(word: string): HledgerCommand {
  const named = Object.entries(commands).map(([name, { aliases }]): [HledgerCommand, string[]] => [
    name as HledgerCommand,
    [name, ...aliases],
  ]);
  return onlyMatch(word, named, 'command');
}

/** Where the command stands, if it is not the full name or alias of one of these. It may then be an add-on's. */
export function indexOfOtherCommand(args: readonly string[]): number | undefined {
  for (let index = 0; index < args.length; index++) {
    const arg = args[index] ?? '';
    if (arg === '--' || arg.startsWith('@')) return undefined;
    if (!/^-./.test(arg))
      return Object.entries(commands).some(([name, { aliases }]) => name === arg || aliases.includes(arg))
        ? undefined
        : index;
    const spec = generalOptions.find(({ spellings }) => spellings.includes(arg));
    if (spec?.argument !== undefined && !spec.isOptional) index++;
  }
  return undefined;
}

function optionSpelled(spelling: string, command: HledgerCommand | undefined): OptionSpec {
  const specs = [...(command === undefined ? [] : commands[command].options), ...generalOptions];
  const older = specs.filter(({ isNewer }) => !isNewer);
  const isOlder =
    !specs.some(({ spellings }) => spellings.includes(spelling)) &&
    older.some(({ spellings }) => spellings.some((name) => name.startsWith(spelling)));
  return onlyMatch(
    spelling,
    (isOlder ? older : specs).map((spec) => [spec, spec.spellings]),
    command === undefined ? 'option before the command' : `option of ${command}`,
  );
}

function onlyMatch<Found>(written: string, candidates: [Found, string[]][], kind: string): Found {
  const exact = candidates.filter(([, names]) => names.includes(written));
  const matches =
    exact.length > 0
      ? exact
      : candidates.filter(([, names]) => names.some((name) => name.startsWith(written)));
  const [first, second] = matches;
  if (first === undefined) throw new InputError(`${quoted(written)} is not a known ${kind}`);
  if (second !== undefined)
    throw new InputError(`${quoted(written)} could mean ${matches.map(([, [name]]) => name).join(' or ')}`);
  return first[0];
}

/** The same command line without what only the caller can do. */
export function hledgerArguments({ command, options, words }: HledgerCommandLine): string[] {
  const known = [...generalOptions, ...(command ? commands[command].options : [])].map(({ name }) => name);
  const sent = options
    .filter(([name]) => known.includes(name) && !localOptions.includes(name))
    .map(([name, value]) => `--${name}=${value}`);
  return [command ?? '', ...sent, '--', ...words];
}

/** Refuses a command line that would touch a file. */
export function hledgerForServer(line: HledgerCommandLine): HledgerCommandLine {
  const local = line.options.find(([name]) => [...localOptions, 'diff', 'txn-balancing'].includes(name));
  if (local !== undefined) throw new InputError(`the option --${local[0]} cannot be used on a server`);
  if (line.command === 'ui') throw new InputError('ui needs a terminal; run counterfoil hledger ui');
  if (['add', 'import', 'diff', 'files'].includes(line.command ?? ''))
    throw new InputError(
      `${line.command ?? ''} works on files; to add to a book, use counterfoil import or the API`,
    );
  return line;
}
