import { parseTime, type MomentParameters } from '@counterfoil/contract';
import type { Moment } from './report-service';

export function momentOf({ asOf, minPosition }: MomentParameters): Moment {
  return {
    asOf: asOf === undefined ? undefined : (parseTime(String(asOf)) ?? Number(asOf)),
    minPosition: minPosition === undefined || minPosition === 'latest' ? minPosition : Number(minPosition),
  };
}
