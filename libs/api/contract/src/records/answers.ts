import type { Positioned } from '../common/answers';

/** A page of a list. Every page reflects the position of the first. */
export interface RecordPage<Kept> extends Positioned {
  records: Kept[];
  /** The `cursor` of the next page, if there is one. */
  next?: string;
}
