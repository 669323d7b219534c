import { catalogue } from "../../runtime/views/charts/catalogue.ts";
import { sourceFiles, sourceOf } from "./imports.ts";
import { code, markdownTable } from "./table.ts";

// TypeScript 7 has no interface for programs, so the declarations are read as text. A test holds the page to the charts.

const INTRODUCTION = `# Messages

Every message of the model, with its parameters and the [machines](machines.md) that handle it. \`npm run docs\` writes this page from
the declarations. [The model](model.md) explains the protocol.

Each message also has a \`streamId\`, the STREAM_ID, which is 0 if it belongs to no stream. \`Nanos\` are nanoseconds, sizes are bits,
and a parameter with \`?\` may be absent. As a rule a name begins with its sender and its receiver: \`CLTDIR_GETINF\` goes from the client
manager to the directory manager.`;

const COMMENT = /\/\*\*.*?\*\//gs;

/** Splits at a separator that stands outside brackets and comments. */
function splitOutside(text: string, separator: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/\/\*\*.*?\*\/|./gs)) {
    depth += Number("{<(".includes(token)) - Number("}>)".includes(token));
    if (depth < 0) break;
    if (token === separator && depth === 0) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

/** The fields of a type that is written out, named, or both. A named one is looked for in the same file first. */
function parametersOf(type: string, sources: string[]): string[] {
  return splitOutside(type, "&").flatMap((part) => {
    if (part === "Plain") return [];
    if (part.startsWith("{"))
      return splitOutside(part.slice(1), ";").map((field) =>
        field.replace(COMMENT, "").replace("readonly ", "").trim(),
      );
    const declaration = new RegExp(`interface ${part}(?: extends (\\w+))? (\\{.*)`, "s");
    const [, base = "Plain", body] = sources.map((source) => declaration.exec(source)).find(Boolean);
    return [
      ...parametersOf(base, sources),
      ...parametersOf(`{${splitOutside(body.slice(1), ";").join(";")}}`, sources),
    ];
  });
}

/** The messages that each file declares. */
export function declaredMessages() {
  const files = sourceFiles().filter((file) => file.startsWith("machines/"));
  const sources = files.map(sourceOf);
  return files.flatMap((file, at) => {
    const entries = sources[at]
      .split(/\bMessages<\{/)
      .slice(1)
      .flatMap((table) => splitOutside(table, ";"));
    const messages = entries.map((entry) => {
      const [, comment = "", name, type] = /^(?:\/\*\*(.*?)\*\/)?\s*(\w+): (.*)$/s.exec(entry);
      return {
        name,
        comment: comment.replace(/\s+(\* )?/g, " ").trim(),
        parameters: parametersOf(type, [sources[at], ...sources]),
      };
    });
    return messages.length > 0 ? { file, messages } : [];
  });
}

export function messagePage(): Record<string, string> {
  const handlersOf = (name: string) =>
    catalogue.flatMap(([id, { events }]) => (events.includes(name) && name !== "WAKE" ? id : []));
  const sections = declaredMessages().flatMap(({ file, messages }) => [
    "",
    `## ${code(file)}`,
    "",
    ...markdownTable(
      ["Message", "Parameters", "Handled by", "Note"],
      messages.map(({ name, parameters, comment }) => [
        code(name),
        parameters.map(code).join(", "),
        handlersOf(name).join(", "),
        comment,
      ]),
    ),
  ]);
  return { "messages.md": `${[INTRODUCTION, ...sections].join("\n")}\n` };
}
