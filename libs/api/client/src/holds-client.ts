import type {
  CaptureBody,
  HoldAnswer,
  HoldBody,
  HoldPage,
  ListParameters,
  ReleaseBody,
} from '@counterfoil/contract';
import { BookCalls, named } from './book-calls';
import type { MomentParameters } from './wire';

export type { CaptureBody, HoldAnswer, HoldBody, HoldPage, ReleaseBody };

export class HoldsClient extends BookCalls {
  place(hold: HoldBody, key?: string): Promise<HoldAnswer> {
    return this.write('POST', '/holds', hold, key);
  }

  /** Posts all of the hold, or `amount`, and frees the rest. */
  capture(id: string, capture: CaptureBody = {}, key?: string): Promise<HoldAnswer> {
    return this.write('POST', `${named('holds', id)}/capture`, capture, key);
  }

  release(id: string, release: ReleaseBody = {}, key?: string): Promise<HoldAnswer> {
    return this.write('POST', `${named('holds', id)}/release`, release, key);
  }

  get(id: string, moment?: MomentParameters): Promise<HoldAnswer> {
    return this.read(named('holds', id), moment);
  }

  list(parameters?: ListParameters): Promise<HoldPage> {
    return this.read('/holds', parameters);
  }
}
