import { ConnectionError, ProblemError } from '@counterfoil/client';
import { refusalCategories } from '@counterfoil/ledger';
import { TypedError } from '../format/typed';
import { capitalised } from '../format/words';
import { plainCause, plainPlace } from './refusal-words';

/** Whether the same request may succeed a little later. */
export function isPassing(error: unknown): boolean {
  return (
    error instanceof ConnectionError ||
    (error instanceof ProblemError && [429, 502, 503, 504].includes(error.problem.status))
  );
}

export const codeOf = (error: unknown): string | undefined =>
  error instanceof ProblemError ? error.problem.code : undefined;

/** Whether the book would take the request if it were told that it is meant. */
export const isForceable = (error: unknown): boolean =>
  error instanceof ProblemError && /; set force /.test(error.message);

export interface Fault {
  /** What is wrong and the way on, in plain words. */
  text: string;
  /** Where: a path in the request, or the text that was typed. */
  path?: string;
  typed?: string;
}

export function faultOf(error: unknown): Fault {
  if (error instanceof ConnectionError)
    return { text: 'The server did not answer. It is safe to try again.' };
  if (error instanceof TypedError) return { text: capitalised(error.message), typed: error.typed };
  if (!(error instanceof ProblemError))
    return { text: capitalised(error instanceof Error ? error.message : String(error)) };
  return faultOfProblem(error.problem);
}

export function faultOfProblem({
  code,
  detail,
  field,
  errors,
}: Pick<ProblemError['problem'], 'code' | 'detail' | 'field' | 'errors'>): Fault {
  if (code === 'idempotency_key_reused')
    return {
      text: 'An earlier attempt was recorded, with the details as they were then. Close this and check it.',
    };
  // Others quote a file or a query, which must stay as it was written.
  if (!Object.hasOwn(refusalCategories, code)) return { text: capitalised(detail) };
  const [, stated, rest = detail] = /^([a-z]\w*(?:\[\d+\]|\.\w+)*): (.*)$/s.exec(detail) ?? [];
  const path = field ?? stated;
  const cause = errors?.[0]?.cause ?? (stated === path ? rest : detail.replace(`${path ?? ''} `, ''));
  return { text: capitalised(plainCause(code, cause)), path };
}

/** With its place, for where no field can show it. */
export function messageOfFault({ text, path = '' }: Fault): string {
  const place = plainPlace(path);
  return place === '' ? text : `${capitalised(place)}: ${text}`;
}

export const messageOf = (error: unknown): string => messageOfFault(faultOf(error));
