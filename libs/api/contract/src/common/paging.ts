/** The parameters of a report that comes in pages. */
import { CountParameter, maybe, TextField } from '../declare/fields';

export const pageRowsMax = 10_000;
export const pageRowsUsual = 1_000;

export const LimitParameter = (): PropertyDecorator =>
  CountParameter(1, pageRowsMax, `Rows on a page: ${pageRowsUsual} by default, or all of them in CSV`);
export const CursorParameter = (): PropertyDecorator =>
  TextField(undefined, { ...maybe('The `next` of the page before'), lengthMax: 4_000 });
