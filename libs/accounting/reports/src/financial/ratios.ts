import {
  compare,
  divide,
  isNegative,
  isZero,
  roundAway,
  withPlaces,
  type Quantity,
} from '@counterfoil/money';
import { isEarned, withRole } from './performance';
import { inGroup, under } from './position';
import { minus, plus, type Sheet, type Values } from './sheet';

const specs = {
  current: { label: 'Current ratio', of: ['currentAssets', 'currentLiabilities'], bands: ['2', '1.5', '1'] },
  quick: { label: 'Quick ratio', of: ['quickAssets', 'currentLiabilities'], bands: ['1.5', '1', '0.5'] },
  debtToEquity: { label: 'Debt to equity', of: ['liabilities', 'equity'], bands: ['0.5', '1', '1.5'] },
  returnOnEquity: { label: 'Return on equity', of: ['netIncome', 'equity'], bands: ['0.15', '0.10', '0.05'] },
  returnOnAssets: { label: 'Return on assets', of: ['netIncome', 'assets'], bands: ['0.05', '0.03', '0.02'] },
  grossMargin: { label: 'Gross margin', of: ['grossProfit', 'revenue'], bands: ['0.5', '0.3', '0.2'] },
  netMargin: { label: 'Net margin', of: ['netIncome', 'netSales'], bands: ['0.10', '0.05', '0.03'] },
} as const;

export const ratioNames = Object.keys(specs);
const bandNames = ['healthy', 'watch', 'warning'];
const ratioPlaces = 4;

/** Returns those of the first period. A zero divisor gives null, and so does equity below zero. */
export function ratios(
  sheet: Sheet,
  bands: Record<string, Quantity[]> = {},
): Record<string, Quantity | null> {
  const earned = (pick = isEarned): Values => minus(sheet.sum((cell) => isEarned(cell) && pick(cell)));
  const [assets, liabilities] = [sheet.sum(under('assets')), minus(sheet.sum(under('liabilities')))];
  const totals = {
    ...{ assets, liabilities, equity: plus(assets, minus(liabilities)) },
    ...{
      currentAssets: sheet.sum(inGroup('current-assets')),
      quickAssets: sheet.sum(withRole('cash', 'marketable-securities')),
    },
    ...{ currentLiabilities: minus(sheet.sum(inGroup('current-liabilities'))), netIncome: earned() },
    ...{
      revenue: earned(inGroup('operating-revenue')),
      netSales: earned(withRole('operating-income', 'passive-income')),
      grossProfit: earned(withRole('operating-income', 'cost-of-goods-sold')),
    },
  };
  Object.assign(sheet.totals, totals);
  const firsts = Object.entries(specs).map(
    ([
      name,
      {
        label,
        of: [above, below],
        bands: usual,
      },
    ]) => {
      const values = totals[below].map((divisor, at) =>
        isZero(divisor) || (below === 'equity' && isNegative(divisor))
          ? null
          : withPlaces(roundAway(divide(totals[above][at] ?? '0', divisor), ratioPlaces), 0),
      );
      const [first = null] = values;
      const isWithin = (limit: Quantity): boolean =>
        first !== null && compare(first, limit) * (name === 'debtToEquity' ? -1 : 1) >= 0;
      // A ratio over a negative figure would look better the worse things are.
      const band =
        compare(totals[below][0] ?? '0', '0') < 0
          ? undefined
          : bandNames[(bands[name] ?? usual).findIndex(isWithin)];
      sheet.add('line', label, 0, values, {
        terms: [above, below],
        ...(first !== null && { note: band ?? 'critical' }),
      });
      return [name, first] as const;
    },
  );
  return Object.fromEntries(firsts);
}
