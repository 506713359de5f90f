import { isBookName } from '@counterfoil/ledger';
import { invalidField } from './problem';

export function validBookName(name: string, field = 'book'): string {
  if (isBookName(name)) return name;
  throw invalidField(
    field,
    'a name has up to 100 letters, digits, ".", "_" and "-", and starts with a letter or digit',
  );
}
