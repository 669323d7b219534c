/** Where the first of `characters` stands outside double quotes, or -1. */
export function indexOutsideQuotes(text: string, characters: string): number {
  let quoted = false;
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (quoted && character === "\\") at++;
    else if (character === '"') quoted = !quoted;
    else if (!quoted && characters.includes(character)) return at;
  }
  return -1;
}

/** Only `\"` and `\\` are escapes, so that `"films\new"` stays a Windows path. */
export function unquote(text: string): string {
  if (!/^(".*"|'.*'|[“„].*[”“])$/s.test(text)) return text;
  return text.slice(1, -1).replace(/\\(["\\])/g, "$1");
}
