// Words an error that the compiler will report after the switch as a reason and a remedy.
import type { Diagnostic } from "typescript/async";
import type { Preview } from "./preview.js";

/** "Property 'a' is missing", the two for several properties, and "Property 'a' is optional". */
const MISSING_KEY = [2741, 2739, 2740, 2327];
/** "Type 'A' is not assignable to type 'B'", the same of an argument, and "has no properties in common". */
const NOT_ASSIGNABLE = [2322, 2345, 2559];
/** "'a' is specified more than once, so this usage will be overwritten". */
const OVERWRITTEN = 2783;
const LONGEST_QUOTE = 160;

/** `source` is the code that the error points at. */
export function explainError(error: Diagnostic, source: string, { renamed, emptyMessages }: Preview): string {
  const chain = chainOf(error);
  const words = new Set(chain.flatMap(({ text }) => text.split(/[^\w$]+/)));
  const newName = renamed.get(source);
  if (newName !== undefined) return `ts-proto 2 calls \`${source}\` \`${newName}\`; rename it with the switch`;
  if (["DeepPartial", "Exact", "create", "fromPartial"].includes(source.replaceAll(/["']/g, ""))) {
    return `\`${source}\` is gone after the switch; remove it along with the code that needs it`;
  }
  const because = (reason: string, detail = chain.at(-1) ?? error): string => {
    const { text } = detail;
    return `${reason} (TS${error.code}: ${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text})`;
  };
  if (error.code === OVERWRITTEN) {
    return because(
      "after the switch the spread always has this key, if only as `undefined`; choose between the two with `??`",
    );
  }
  const missing = chain.findLast(({ code }) => MISSING_KEY.includes(code));
  if (words.has("$brand") && !missing && chain.length > 1) {
    return because("after the switch one message no longer passes for another with the same keys; copy it key by key");
  }
  if (words.has("$brand") || words.has("_unknownFields")) {
    return because(
      'after the switch `Required` and `keyof` also see a message\'s bookkeeping keys; apply them to `Omit<T, "$brand" | "_unknownFields">`',
    );
  }
  if (missing)
    return because("after the switch every key has to be there; write it, as `undefined` if it is unset", missing);
  const empty = [...emptyMessages].find((name) => words.has(name));
  if (empty !== undefined && NOT_ASSIGNABLE.includes(error.code)) {
    return because(
      `${empty} is a message without fields, which takes any value only until the switch; give \`{}\`, or name the value's own type`,
    );
  }
  return because(
    "this does not compile after the switch, when messages have every key and a brand; make the value a whole message of the expected type",
  );
}

/** The error and the causes that it gives, the most specific last. */
function chainOf(error: Diagnostic): Diagnostic[] {
  return [error, ...(error.messageChain ?? []).flatMap(chainOf)];
}
