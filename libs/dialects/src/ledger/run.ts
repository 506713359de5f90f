import type { IsoDate } from '@counterfoil/calendar';
import type { ReportSource } from '@counterfoil/reports';
import { InputError } from '@counterfoil/text';
import { AmountDisplay } from './amounts';
import { balanceText, budgetText } from './balance-text';
import type { LedgerCommandLine } from './command-line';
import { registerText } from './register-text';
import { settingsOf } from './settings';

/** The text that Ledger would print, in pieces. */
export async function* runLedger(
  line: LedgerCommandLine,
  source: ReportSource,
  today: IsoDate,
): AsyncIterable<string> {
  if (line.command === undefined) throw new InputError('name a command: balance, register or budget');
  const settings = settingsOf(line, today);
  const display = new AmountDisplay(source.catalog, settings.has('base'));
  if (line.command === 'register') yield* registerText(source, settings, display);
  else yield await (line.command === 'balance' ? balanceText : budgetText)(source, settings, display);
}
