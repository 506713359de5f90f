import type { ReactNode } from 'react';
import { Area, Bar, CartesianGrid, ComposedChart, Line, Tooltip, XAxis, YAxis } from 'recharts';
import { formatQuantity, plotted } from '../format/amounts';
import { formatDate } from '../format/dates';
import type { ChartProps } from './chart-props';

type Point = ChartProps['points'][number];

const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });
const axis = { axisLine: false, tickLine: false, tick: { fill: 'var(--muted)', fontSize: 12 } };
const animatedPointsMax = 100;

export default function Plot({ label, series, points, places }: ChartProps): ReactNode {
  const isByTime = points[0]?.time !== undefined;
  const isAnimationActive =
    points.length <= animatedPointsMax && !matchMedia('(prefers-reduced-motion: reduce)').matches;
  const hasBars = series.some(({ shape }) => shape === 'bar');
  return (
    <ComposedChart
      responsive
      width="100%"
      height="100%"
      data={points}
      barGap={2}
      margin={{ top: 8, right: isByTime ? 40 : 20 }}
      aria-label={label}
    >
      <CartesianGrid vertical={false} stroke="var(--line)" />
      {isByTime ? (
        <XAxis
          {...axis}
          dataKey="time"
          type="number"
          domain={['dataMin', 'dataMax']}
          minTickGap={32}
          tickFormatter={(time: number) => formatDate(new Date(time).toISOString().slice(0, 10))}
        />
      ) : (
        <XAxis
          {...axis}
          dataKey="label"
          minTickGap={10}
          interval="equidistantPreserveStart"
          tickFormatter={(text: string) => (points.length > 12 ? text : text.replace(/ \d{4}$/, ''))}
        />
      )}
      <YAxis
        {...axis}
        width={52}
        niceTicks="snap125"
        domain={isByTime ? ['auto', 'auto'] : undefined}
        tickFormatter={(value: number) => compact.format(value).replace('-', '−')}
      />
      <Tooltip
        isAnimationActive={false}
        cursor={{ stroke: 'var(--line-strong)' }}
        content={({ payload }) => (
          <Figures point={(payload[0] as { payload?: Point } | undefined)?.payload} {...{ series, places }} />
        )}
      />
      {series.map(({ name, colour, shape }, at) => {
        const paint = `var(--${colour})`;
        const shared = {
          name,
          isAnimationActive,
          animationDuration: 450,
          dataKey: ({ values }: Point) => plotted(values[at] ?? '0'),
        };
        const stroke = {
          stroke: paint,
          strokeWidth: 2,
          dot: points.length === 1 || hasBars ? { r: 2, fill: paint } : false,
        };
        if (shape === 'bar')
          return <Bar key={name} {...shared} fill={paint} radius={[3, 3, 0, 0]} maxBarSize={22} />;
        if (shape === 'line') return <Line key={name} {...shared} {...stroke} />;
        return <Area key={name} {...shared} {...stroke} fill={paint} fillOpacity={0.09} />;
      })}
    </ComposedChart>
  );
}

/** From the decimal strings, not from the floats that placed the point. */
function Figures({
  point,
  series,
  places,
}: Pick<ChartProps, 'series' | 'places'> & { point: Point | undefined }): ReactNode {
  return (
    point && (
      <div className="tooltip">
        <strong>{point.label}</strong>
        {series.map(({ name, colour }, at) => (
          <div key={name}>
            <i className={colour} />
            {name}
            <span className="money">{formatQuantity(point.values[at] ?? '0', places)}</span>
          </div>
        ))}
      </div>
    )
  );
}
