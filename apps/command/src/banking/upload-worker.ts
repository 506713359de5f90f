/** The thread of `UploadReader`. It answers each file with what was read, or with its refusal. */
import { parentPort } from 'node:worker_threads';
import type { BankStatementBody } from '@counterfoil/contract';
import { Problem } from '@counterfoil/service-kit/problem';
import { InputError } from '@counterfoil/text';
import { readings } from './uploads';

export interface Question {
  reading: keyof typeof readings;
  body: BankStatementBody;
}

export type Answer = { result: unknown } | { refusal: ConstructorParameters<typeof Problem> };

/** Any other error ends the thread, and reaches the caller as a failure of ours. */
async function answer({ reading, body }: Question): Promise<Answer> {
  try {
    return { result: await readings[reading](body) };
  } catch (error) {
    if (error instanceof InputError) return { refusal: [400, 'invalid_request', error.message] };
    if (error instanceof Problem) return { refusal: [error.status, error.code, error.message, error.extras] };
    throw error;
  }
}

parentPort?.on(
  'message',
  (question: Question) => void answer(question).then((given) => parentPort?.postMessage(given)),
);
