// The lines that the benchmark prints.
const figure = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

export const time = (ms) => (ms < 1_000 ? `${figure(ms)} ms` : `${figure(ms / 1_000)} s`);
export const memory = (megabytes) => `${figure(megabytes)} MB`;
export const rate = (perSecond) => `${figure(perSecond)}/s`;

export const missed = [];

/** `value` is judged against `atLeast` or `atMost`, where there is a target. */
export function printRow(work, value, figures, { atLeast, atMost } = {}) {
  const target = atLeast ? `>= ${figure(atLeast)}` : atMost ? `<= ${figure(atMost)}` : '';
  const holds = value >= (atLeast ?? 0) && value <= (atMost ?? Infinity);
  if (!holds) missed.push(work);
  const verdict = target && (holds ? 'holds' : 'MISSED');
  console.log(
    `${work.padEnd(58)}${figure(value).padStart(7)}  ${target.padEnd(9)}${verdict.padEnd(8)}${figures}`,
  );
}
