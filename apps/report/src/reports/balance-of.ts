import type { BalanceAnswer } from '@counterfoil/contract';
import { withHolds } from '@counterfoil/holds';
import type { BookSource } from '@counterfoil/read-models';
import { balanceReport, type BalanceQuery } from '@counterfoil/reports';
import { invalidField } from '@counterfoil/service-kit';
import { balanceAnswer } from './answers';

export interface HeldBalanceQuery extends BalanceQuery {
  held?: boolean;
}

export async function balanceOf(source: BookSource, query: HeldBalanceQuery): Promise<BalanceAnswer> {
  if (query.held && (query.value ?? query.interval) !== undefined)
    throw invalidField('held', 'it cannot be combined with value or interval');
  const answer = balanceAnswer(await balanceReport(source, query));
  return query.held ? { ...answer, accounts: await withHolds(answer.accounts, source, query) } : answer;
}
