import { InputError, quoted } from '@counterfoil/text';
import { optionSpecs, type LedgerCommand, type OptionName } from './options';

export interface LedgerCommandLine {
  command?: LedgerCommand;
  /** In the order given. A flag's value is empty. */
  options: [name: OptionName, value: string][];
  query: string[];
}

const commands = new Map<string, LedgerCommand>([
  ['balance', 'balance'],
  ['bal', 'balance'],
  ['b', 'balance'],
  ['register', 'register'],
  ['reg', 'register'],
  ['r', 'register'],
  ['budget', 'budget'],
]);
const synonyms = new Map<string, OptionName>([
  ['cost', 'basis'],
  ['value', 'market'],
]);

/** Options may stand anywhere. The first other word is the command, and the rest are the query. */
export function parseLedgerCommandLine(args: readonly string[]): LedgerCommandLine {
  const rest = [...args];
  const words: string[] = [];
  const options: LedgerCommandLine['options'] = [];
  const add = (name: OptionName, written: string, attached: string | undefined): void => {
    const takesArgument = optionSpecs.get(name)?.argument !== undefined;
    if (!takesArgument && attached !== undefined)
      throw new InputError(`the option ${written} takes no argument`);
    const value = takesArgument ? (attached ?? rest.shift()) : '';
    if (value === undefined) throw new InputError(`the option ${written} needs an argument`);
    options.push([name, value]);
  };
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') words.push(...rest.splice(0));
    else if (arg.startsWith('--')) {
      const [written = '', attached] = arg.split(/=(.*)/s);
      const name = synonyms.get(written.slice(2)) ?? (written.slice(2) as OptionName);
      add(optionSpecs.has(name) ? name : refuseOption(written), written, attached);
    } else if (/^-./.test(arg)) {
      for (const letter of arg.slice(1)) {
        const name = [...optionSpecs].find(([, { short }]) => short === letter)?.[0];
        add(name ?? refuseOption(`-${letter}`), `-${letter}`, undefined);
      }
    } else words.push(arg);
  }
  const [word, ...query] = words;
  return { command: word === undefined ? undefined : commandNamed(word, options), options, query };
}

export function valuesOf({ options }: LedgerCommandLine, wanted: OptionName): string[] {
  return options.filter(([name]) => name === wanted).map(([, value]) => value);
}

/** The options that only the caller can act on, such as `--file`. */
export function inputOptionsOf({ options }: LedgerCommandLine): OptionName[] {
  return options.map(([name]) => name).filter((name) => optionSpecs.get(name)?.isInput);
}

/** The same report as arguments for a server, without the options that say where the books are. */
export function reportArguments({ command, options, query }: LedgerCommandLine): string[] {
  const written = options
    .filter(([name]) => !optionSpecs.get(name)?.isInput)
    .map(([name, value]) =>
      optionSpecs.get(name)?.argument === undefined ? `--${name}` : `--${name}=${value}`,
    );
  return [...written, '--', ...(command === undefined ? [] : [command]), ...query];
}

function commandNamed(word: string, options: LedgerCommandLine['options']): LedgerCommand {
  const command = commands.get(word);
  if (command === undefined)
    throw new InputError(`the command ${quoted(word)} is not supported; use balance, register or budget`);
  for (const [name] of options) {
    if (optionSpecs.get(name)?.commands?.includes(command) === false) {
      throw new InputError(`the option --${name} is not supported with ${command}`);
    }
  }
  return command;
}

function refuseOption(written: string): never {
  throw new InputError(`the option ${written} is not supported; --help lists those that are`);
}
