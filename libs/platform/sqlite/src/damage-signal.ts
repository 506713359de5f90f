/** Whichever thread meets damage in a disposable file tells the one that can renew it. */
import { ChangeSignal } from './change-signal';
import { isDamage } from './open';

type ErrorLog = (error: unknown, context?: string) => void;

const signalOf = (file: string): ChangeSignal => new ChangeSignal(`${file}#damage`);

/** Returns a function that stops watching. */
export function watchForDamage(file: string, listener: () => void): () => void {
  const signal = signalOf(file);
  signal.listen(listener);
  return () => signal.close();
}

/** A log that passes on everything but damage, which it signals instead. */
export function reportingDamage(file: string, log: ErrorLog): ErrorLog {
  return (error, context) => {
    if (!isDamage(error)) return log(error, context);
    const signal = signalOf(file);
    signal.send(['']);
    signal.close();
  };
}
