/** What the names in an expression mean. */
import type { Display } from './display';
import type { Expression, ExpressionContext } from './expression-syntax';
import type { Truncation } from './shorten';
import type { Resolver, Value } from './value';

/** A name defined so far. A definition is worked out when it is used, so it can speak of the posting at hand. */
export type Binding = { name: string; outer: Binding | undefined } & (
  { body: Expression } | { value: Value }
);

/** What stays the same for all the expressions of a journal or report. */
export interface Environment {
  display: Display;
  syntax: ExpressionContext;
  definitions?: Binding;
  truncation?: Truncation;
  /** Names that the host or the report adds. */
  resolve?: Resolver;
}

/** Names that the program around us has registered. */
export type HostResolver = (name: string, args: Value[], environment: Environment) => Value | undefined;

export interface Scope {
  environment: Environment;
  /** The names of the posting or account at hand. */
  resolve?: Resolver;
}
