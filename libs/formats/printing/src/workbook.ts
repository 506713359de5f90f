import writeExcelFile, { type Row } from 'write-excel-file/node';
import { captionOf, isSum, labelOf, type Document } from './layout';

const sheetNameLengthMax = 31;

/** A sheet for each statement. Figures are numbers, and names are text whatever they start with. */
export function asWorkbook({ name, subtitle, statements }: Document): Promise<Buffer> {
  const sheets = statements.map((statement, index) => {
    const { title, columns, rows, places, warnings } = statement;
    const text = (value: string, isBold = false): Row[number] => ({
      value,
      type: String,
      ...(isBold && { fontWeight: 'bold' }),
    });
    const formatOf = (count: number | null | undefined): string => {
      const number = count === null ? '#,##0.00######' : `#,##0${count ? `.${'0'.repeat(count)}` : ''}`;
      return `${number}_);(${number})`;
    };
    const body = rows.map((row): Row => {
      const style = row.kind === 'heading' || isSum(row) ? ({ fontWeight: 'bold' } as const) : {};
      const rule = isSum(row) ? ({ topBorderStyle: row.kind === 'total' ? 'medium' : 'thin' } as const) : {};
      const figures = row.values.map((value, at) =>
        value === null
          ? null
          : { value: Number(value), type: Number, format: formatOf(places[at]), ...style, ...rule },
      );
      return [
        text(row.code ?? ''),
        { value: labelOf(row), type: String, align: 'left', indent: row.level || undefined, ...style },
        ...figures,
      ];
    });
    const heading = [
      [text(name, true)],
      [text(title, true)],
      ...(subtitle ? [[text(subtitle)]] : []),
      [text(captionOf(statement))],
      [],
    ];
    const names: Row = [
      text('Code', true),
      text('Line', true),
      ...columns.map((value) => ({ value, type: String, fontWeight: 'bold', align: 'right' }) as const),
    ];
    return {
      sheet: (statements.length > 1 ? `${index + 1} ${title}` : title).slice(0, sheetNameLengthMax),
      columns: [{ width: 8 }, { width: 50 }, ...columns.map(() => ({ width: 26 }))],
      data: [...heading, names, ...body, ...warnings.map((warning) => [text(warning)])],
    };
  });
  return writeExcelFile(sheets).toBuffer();
}
