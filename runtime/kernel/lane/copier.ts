import { remembered } from "../../../machines/core/containers/remembered.ts";

/** Copies an object that has exactly the fields that it was made for, and gives undefined for any other. */
export type Copier = (context: unknown) => object | undefined;

const copiers = new Map<string, Copier>();

/** An object literal is much quicker than Object.assign or a spread, which V8 cannot inline here. */
export function copierFor(context: object): Copier {
  const keys = Object.keys(context);
  if (keys.includes("__proto__") || Object.getOwnPropertySymbols(context).length > 0) return () => undefined;
  return remembered(copiers, JSON.stringify(keys), () => {
    const fields = keys.map((key) => `${JSON.stringify(key)}: context[${JSON.stringify(key)}]`).join(", ");
    const body = `return function copy(context) {
      let count = 0;
      for (const key in context) if (key !== keys[count++]) return undefined;
      return count === keys.length ? { ${fields} } : undefined;
    };`;
    return new Function("keys", body)(keys);
  });
}
