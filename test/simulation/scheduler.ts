/**
 * Every call from a service to a store waits here, and a seeded choice decides which goes next and how it
 * ends. The stores are synchronous and nothing uses a timer, so a seed always gives the same run.
 */
import { setImmediate as settle } from 'node:timers/promises';
import { Unavailable } from '@counterfoil/runtime';

const stepsMax = 20_000;
/** A batch gathers for a turn or two before its call shows here. */
const quietTurnsMin = 10;
const faults = ['lost call', 'lost reply', 'call after its timeout'];
/** An error that is no outage, as one damaged book would cause, sends the books of a batch on by themselves. */
const batchFaults = [...faults, 'batch refused', 'batch refused after its commit'];
const batchMethods = ['appendMany', 'readMany', 'factListsMany', 'commit'];

export class Scheduler {
  readonly trace = [];
  /** The share of calls that fail. */
  faultRate = 0;
  private readonly calls = [];

  constructor(
    private readonly random,
    private readonly count,
  ) {}

  /** Lets anything else happen first. */
  pause(label) {
    return new Promise((resolve) => this.calls.push({ label, process: {}, perform: resolve }));
  }

  /** A store as one process sees it. Once that has crashed it gets no answers, but what it sent may still arrive. */
  connect(process, name, store) {
    const remote =
      (method) =>
      (...args) =>
        new Promise((resolve, reject) => {
          const label = `${process.name} ${name}.${method}`;
          const isBatch = batchMethods.includes(method) && args[0].length > 1;
          if (isBatch) this.count(`${method} of several books`);
          if (!process.hasCrashed)
            this.calls.push({
              label,
              process,
              isBatch,
              perform: () => store[method](...args),
              resolve,
              reject,
            });
        });
    return Object.fromEntries(Object.keys(store).map((method) => [method, remote(method)]));
  }

  async run(work, beforeStep = () => undefined) {
    let isDone = false;
    const result = work.finally(() => (isDone = true));
    result.catch(() => undefined);
    for (let steps = 0, quietTurns = 0; !isDone || quietTurns < quietTurnsMin; steps++) {
      if (steps === stepsMax)
        throw new Error(
          `No end after ${stepsMax} steps, the last being\n${this.trace.slice(-10).join('\n')}`,
        );
      await settle();
      quietTurns = this.calls.length === 0 ? quietTurns + 1 : 0;
      if (quietTurns > 0) continue;
      beforeStep();
      await this.step(this.calls.splice(this.random.below(this.calls.length), 1)[0]);
    }
    return result;
  }

  private async step(call) {
    const { label, process, isBatch, perform, resolve, reject } = call;
    const isFaulty = reject !== undefined && this.random.chance(this.faultRate);
    const fault = isFaulty ? this.random.pick(isBatch ? batchFaults : faults) : undefined;
    this.trace.push(fault ? `${label}: ${fault}` : label);
    if (fault) this.count(fault);
    if (fault === 'call after its timeout') this.calls.push({ label: `${label}, late`, process, perform });
    const result = [undefined, 'lost reply', 'batch refused after its commit'].includes(fault)
      ? await perform()
      : undefined;
    if (result === 'conflict') this.count('lost race');
    if (isBatch && result?.includes('conflict') && result.includes('appended'))
      this.count('lost race within a batch');
    if (process.hasCrashed) return;
    if (fault?.startsWith('batch')) reject(new Error(fault));
    else if (fault) reject(new Unavailable('the store', fault));
    else resolve?.(result);
  }
}
