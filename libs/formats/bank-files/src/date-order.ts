/** Whether the dates of a file have the day or the month first. */
import { ordersFitting, readDateCell, type DateOrder } from '@counterfoil/journal';
import { InputError, quoted } from '@counterfoil/text';
import { Doubt } from './doubt';

/** `dates` has each spelling with a line that it is on. Other dates of the file are asked only if these leave it open. */
export function dateOrderOf(dates: Map<string, number>, others: () => string[] = () => []): DateOrder {
  const [order, other] = ordersFitting(dates.keys());
  if (order !== undefined && other === undefined) return order;
  const example = (test: (dmy?: string, mdy?: string) => boolean): string => {
    const found = [...dates].find(([text]) => {
      const readings = readDateCell(text, true);
      return readings !== undefined && test(readings.dmy, readings.mdy);
    });
    return found === undefined ? 'another date' : `${quoted(found[0])} on line ${found[1]}`;
  };
  if (order === undefined)
    throw new InputError(
      `the dates contradict each other: ${example((_, mdy) => !mdy)} cannot have the month first, and ${example((dmy) => !dmy)} cannot have the day first`,
    );
  const [shown, second] = ordersFitting([...dates.keys(), ...others()]);
  if (shown !== undefined && second === undefined) return shown;
  throw new Doubt(
    `${example((dmy, mdy) => dmy !== mdy)} may have the day or the month first, and no day is over 12; give --date-order dmy or --date-order mdy`,
    'dateOrder',
    ['dmy', 'mdy'],
  );
}
