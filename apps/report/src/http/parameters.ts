import { CursorParameter as cursorParameter } from '@counterfoil/contract';

export { checkAsOf, maybe as about, MomentParameters } from '@counterfoil/contract';
export { momentOf } from '../moment';

export const CursorParameter = cursorParameter();
