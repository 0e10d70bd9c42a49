import { createRequire } from "node:module";
import type * as babel from "@babel/parser";

export type Program = ReturnType<typeof babel.parse>["program"];

/** Throws on a syntax error. */
export function parseModule(path: string, code: string): Program {
  // Loaded here, since only the code of users' customizers needs it.
  const { parse } = createRequire(import.meta.url)("@babel/parser") as typeof babel;
  const plugins: babel.ParserPlugin[] = ["typescript", "decorators"];
  if (!/\.[cm]?ts$/.test(path)) plugins.push("jsx");
  return parse(code, { sourceType: "module", plugins, errorRecovery: true, attachComment: false }).program;
}
