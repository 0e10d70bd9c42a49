import * as ts from "typescript/ast";
import { SymbolFlags, type Symbol as TsSymbol } from "typescript/async";
import type { Types } from "../../check/types/types.js";

/** The symbol that a name stands for, through any imports. */
export async function targetOf(types: Types, name: ts.Node): Promise<TsSymbol | undefined> {
  const symbol = ts.isShorthandPropertyAssignment(name.parent)
    ? await types.checker.getShorthandAssignmentValueSymbol(name.parent)
    : await types.symbolAt(name);
  return symbol && symbol.flags & SymbolFlags.Alias ? types.checker.getAliasedSymbol(symbol) : symbol;
}
