import { InputError } from '@counterfoil/text';

/** What was typed into a field cannot be used. The form shows the message at the field that holds this text. */
export class TypedError extends InputError {
  constructor(
    message: string,
    readonly typed: string,
  ) {
    super(message);
  }
}

/** Puts any fault that `read` finds down to the whole of `typed`. */
export function readTyped<Value>(typed: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new TypedError(error.message, typed.trim()) : error;
  }
}
