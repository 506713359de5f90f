// Loaded before a released program, which has no setting for its clock.
const time = Date.parse(process.env.FIXED_TIME);

globalThis.Date = new Proxy(Date, {
  construct: (Real, parts, target) => Reflect.construct(Real, parts.length > 0 ? parts : [time], target),
  get: (Real, name) => (name === 'now' ? () => time : Real[name]),
});
