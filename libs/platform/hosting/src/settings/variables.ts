/** Reading environment variables. No message repeats a value, as it may be a secret. */
import { readFileSync } from 'node:fs';
import { UserError } from '@counterfoil/runtime';
import {
  cleanEnv,
  EnvError,
  EnvMissingError,
  makeExactValidator,
  type CleanedEnv,
  type ExactValidator,
} from 'envalid';

export type Environment = Record<string, string | undefined>;

function variable<Value>(rule: string, parse: (text: string) => Value | undefined): ExactValidator<Value> {
  // Defaults pass through here too, so the input need not be text.
  return makeExactValidator<Value>((input) => {
    const value = parse(String(input));
    if (value === undefined) throw new EnvError(`must be ${rule}`);
    return value;
  });
}

export function matching(pattern: RegExp, rule: string): ExactValidator<string> {
  return variable(rule, (text) => (pattern.test(text) ? text : undefined));
}

export function oneOf<const Choice extends string>(...choices: Choice[]): ExactValidator<Choice> {
  return variable(`one of ${choices.join(', ')}`, (text) => choices.find((choice) => choice === text));
}

export function wholeNumber(least: number, most: number): ExactValidator<number> {
  return variable(`a whole number from ${least} to ${most}`, (text) =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined,
  );
}

/** Items with commas between them. */
export function listOf<Item extends object | string>(
  rule: string,
  parse: (text: string) => Item | undefined,
): ExactValidator<Item[]> {
  return variable(`${rule}, with commas between them`, (text) => {
    const items = text.split(',').map((item) => parse(item.trim()));
    return items.every((item) => item !== undefined) ? items : undefined;
  });
}

/** A mistyped name would otherwise quietly turn off TLS, or send the log to the wrong store. */
export function refuseUnknown(environment: Environment, family: RegExp, known: object): void {
  const unknown = Object.keys(environment).filter((name) => family.test(name) && !Object.hasOwn(known, name));
  if (unknown.length > 0) throw new UserError(`there is no setting ${unknown.join(' or ')}`);
}

export const pemFile = variable('the path of a readable PEM file', (path) => {
  try {
    const text = readFileSync(path, 'utf8');
    return text.includes('-----BEGIN ') ? text : undefined;
  } catch {
    return undefined;
  }
});

/** Names every fault at once. An empty variable counts as not set, which is what Compose makes of one. */
export function readVariables<Specs extends object>(
  environment: Environment,
  specs: Specs,
): CleanedEnv<Specs> {
  const given = Object.fromEntries(Object.entries(environment).filter(([, value]) => value !== ''));
  return cleanEnv(given, specs, {
    reporter({ errors }) {
      const faults = Object.entries(errors as Record<string, Error>).map(
        ([name, error]) => `${name} ${error instanceof EnvMissingError ? 'must be set' : error.message}`,
      );
      if (faults.length > 0) throw new UserError(faults.join('; '));
    },
  });
}
