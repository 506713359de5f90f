/**
 * Every call from a service to a store waits here, and a seeded choice decides which goes next and how it
 * ends. The stores are synchronous and nothing uses a timer, so a seed always gives the same run.
 */
import { setImmediate as settle } from 'node:timers/promises';
import { Unavailable } from '@counterfoil/runtime';

const stepsMax = 20_000;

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
          if (!process.hasCrashed)
            this.calls.push({ label, process, perform: () => store[method](...args), resolve, reject });
        });
    return Object.fromEntries(Object.keys(store).map((method) => [method, remote(method)]));
  }

  async run(work, beforeStep = () => undefined) {
    let isDone = false;
    const result = work.finally(() => (isDone = true));
    result.catch(() => undefined);
    for (let steps = 0; !isDone || this.calls.length > 0; steps++) {
      if (steps === stepsMax) throw new Error(`No end after ${stepsMax} steps`);
      await settle();
      if (this.calls.length === 0) continue;
      beforeStep();
      await this.step(this.calls.splice(this.random.below(this.calls.length), 1)[0]);
    }
    return result;
  }

  private async step(call) {
    const { label, process, perform, resolve, reject } = call;
    const isFaulty = reject !== undefined && this.random.chance(this.faultRate);
    const fault = isFaulty
      ? this.random.pick(['lost call', 'lost reply', 'call after its timeout'])
      : undefined;
    this.trace.push(fault ? `${label}: ${fault}` : label);
    if (fault) this.count(fault);
    if (fault === 'call after its timeout') this.calls.push({ label: `${label}, late`, process, perform });
    const result = fault === undefined || fault === 'lost reply' ? await perform() : undefined;
    if (result === 'conflict') this.count('lost race');
    if (process.hasCrashed) return;
    if (fault) reject(new Unavailable('the store', fault));
    else resolve?.(result);
  }
}
