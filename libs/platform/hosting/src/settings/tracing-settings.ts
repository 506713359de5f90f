import type { TracingSettings } from '@counterfoil/tracing';
import { matching, readVariables, refuseUnknown, type Environment } from './variables';

export const tracingVariables = {
  COUNTERFOIL_TRACES_URL: matching(
    /^https?:\/\/[\w.:[\]-]+(\/\S*)?$/,
    'an http:// or https:// URL without a user',
  )({ default: undefined }),
  COUNTERFOIL_TRACES_SAMPLE: matching(/^(0(\.\d+)?|1(\.0+)?)$/, 'a number from 0 to 1')({ default: '1' }),
};

/** Undefined while tracing is off. */
export function readTracingSettings(environment: Environment): TracingSettings | undefined {
  refuseUnknown(environment, /^COUNTERFOIL_TRACE/, tracingVariables);
  const { COUNTERFOIL_TRACES_URL: url, COUNTERFOIL_TRACES_SAMPLE: sample } = readVariables(
    environment,
    tracingVariables,
  );
  return url === undefined ? undefined : { url, sample: Number(sample) };
}
