import { isIsoDate } from '@counterfoil/calendar';
import {
  checkText,
  ChoiceField,
  Field,
  maybe,
  TextField,
  TextListField,
  WholeField,
} from '../declare/fields';
import { accessRoles, type AccessRole } from './roles';

const booksMax = 1_000;

const checkTokenName = (name: string): string | undefined =>
  /^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._@'-]*$/u.test(name)
    ? undefined
    : `must start with a letter or digit, and may go on with spaces and . _ @ ' -`;

const checkTime = (text: string): string | undefined =>
  /^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/.test(text) &&
  isIsoDate(text.slice(0, 10)) &&
  !Number.isNaN(Date.parse(text))
    ? undefined
    : 'must be a date, or a time with its zone such as 2027-01-31T18:00:00Z';

export class TokenBody {
  @TextField(checkTokenName, {
    lengthMax: 100,
    example: 'erp',
    description: 'Part of the actor of its events',
  })
  name!: string;
  @ChoiceField(accessRoles) role!: AccessRole;
  @Field({ type: 'string', format: 'date-time' }, checkText(checkTime), maybe('By default a year from now'))
  expiresAt?: string;
  @WholeField(1, 1_000_000, maybe("A limit below the server's own"))
  requestsPerSecond?: number;
}

export class ServerTokenBody extends TokenBody {
  @TextListField(booksMax, () => undefined, { example: ['*'], description: 'The books, or "*" for all' })
  books!: string[];
}
