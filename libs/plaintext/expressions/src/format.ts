import type { Scope } from './environment';
import { evaluate } from './evaluate';
import type { ExpressionContext } from './expression-syntax';
import { ParsedFormat } from './format-syntax';

/** A format string that evaluates its own fields. */
export class Format extends ParsedFormat {
  /** The sections between `%/` marks, the later ones able to repeat fields of the first. */
  static sections(text: string, context: ExpressionContext): [Format, ...Format[]] {
    const [first = '', ...rest] = text.split('%/');
    const template = new Format(first, context);
    return [template, ...rest.map((section) => new Format(section, context, template))];
  }

  render(scope: Scope): string {
    return this.fill(scope.environment, (field) => evaluate(field, scope));
  }
}
