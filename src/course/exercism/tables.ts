/** What a phone shows of a line of code. */
const PHONE_COLUMNS = 38;

/** Rows of plain text in aligned columns, unless a phone would wrap them. */
export function alignedTable(rows: string[][]): string | undefined {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const lines = rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(width(column)))
      .join("  ")
      .trimEnd(),
  );
  return lines.every((line) => line.length <= PHONE_COLUMNS) ? lines.join("\n") : undefined;
}

/** A list item for each row, in which every cell carries its heading. */
export function listedTable([headings = [], ...rows]: string[][]): string {
  const labelled = (cell: string, column: number): string[] => {
    const heading = headings[column]?.replaceAll("**", "");
    return cell === "" ? [] : [heading ? `**${heading}:** ${cell}` : cell];
  };
  return rows.map((row) => `- ${row.flatMap(labelled).join(" · ")}`).join("\n");
}
