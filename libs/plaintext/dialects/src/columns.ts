const columnsMax = 1_000;

/** The width of reports, as an option's value: what `COLUMNS` says, or else the terminal's. */
export function columnsOf(env: Record<string, string | undefined>, ofTerminal = 0): string | undefined {
  const columns = Math.floor(Number(env['COLUMNS']) || ofTerminal);
  return columns > 0 ? String(Math.min(columns, columnsMax)) : undefined;
}
