/** An object's entries as ini lines. Quotes keep a `#` or `;` in a path from beginning a comment. */
export const iniLinesOf = (object: object): string[] =>
  Object.entries(object).flatMap(([key, value]) =>
    value === undefined ? [] : `${key} = ${/[#;\n]/.test(String(value)) ? JSON.stringify(value) : value}`,
  );
