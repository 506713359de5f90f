// Loaded before the program, which has no setting for its clock. The clock stands at FIXED_TIME, or runs from START_TIME.
const { FIXED_TIME, START_TIME } = process.env;
const now = () =>
  FIXED_TIME ? Date.parse(FIXED_TIME) : Date.parse(START_TIME) + Math.floor(performance.now());

globalThis.Date = new Proxy(Date, {
  construct: (Real, parts, target) => Reflect.construct(Real, parts.length > 0 ? parts : [now()], target),
  get: (Real, name) => (name === 'now' ? now : Real[name]),
});
