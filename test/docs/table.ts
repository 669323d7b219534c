export const code = (text: string) => `\`${text}\``;

/** The lines of a Markdown table. */
export const markdownTable = (headings: string[], rows: string[][]): string[] =>
  [headings, headings.map(() => "---"), ...rows].map(
    (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`,
  );
