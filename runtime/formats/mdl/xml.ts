import { SaxesParser } from "saxes";
import { InputError, type Place, refuse } from "../../support/problem.ts";
import { readText } from "../../support/text.ts";

export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: Element[];
  readonly place: Place;
  text: string;
}

const MOST_DEPTH = 16;
const TYPOGRAPHIC = /(=\s*)[“”„‘’]([^“”„‘’"<]*)[“”‘’]/g;

/** The root of an XML file. Quotes and spaces as a word processor sets them are accepted, with a notice. */
export function readXml(file: string, from: Place, notices: string[]): Element {
  const text = readText(file, from);
  const straightened = text.replace(/\p{Zs}/gu, " ").replace(TYPOGRAPHIC, '$1"$2"');
  try {
    return parse(text, file);
  } catch (error) {
    if (!(error instanceof InputError) || straightened === text) throw error;
    const root = parse(straightened, file);
    notices.push(`${file}: typographic quotes and spaces were read as plain ones`);
    return root;
  }
}

function parse(text: string, file: string): Element {
  const parser = new SaxesParser();
  const here = () => ({ file, line: parser.line });
  const document: Element = { name: "", attributes: {}, children: [], place: { file, line: 1 }, text: "" };
  const open = [document];
  const current = () => open.at(-1) as Element;
  let tagStart = here();

  parser.on("error", ({ message }) =>
    refuse(here(), `this is not well-formed XML: ${message.replace(/^\d+:\d+: |\.$/g, "")}`, "fix the XML"),
  );
  parser.on("doctype", (doctype) => {
    if (/<!ENTITY/i.test(doctype))
      refuse(here(), "entity definitions are not allowed", "write the text out, and drop the DOCTYPE");
  });
  parser.on("opentagstart", () => {
    tagStart = here();
    if (open.length > MOST_DEPTH) refuse(tagStart, `elements are nested more than ${MOST_DEPTH} deep`, "close them");
  });
  parser.on("opentag", ({ name, attributes }) => {
    const element = { name, attributes, children: [], place: tagStart, text: "" };
    current().children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  for (const event of ["text", "cdata"] as const) {
    parser.on(event, (content) => {
      current().text += content;
    });
  }
  // The text is decoded already, so the declaration has nothing to say, and need not be on the first line.
  parser.write(text.replace(/<\?xml\s[^>]*\?>/i, (declaration) => declaration.replace(/[^\n]/g, ""))).close();
  return document.children[0] as Element;
}
