import type * as ts from "typescript/ast";
import type { Edit } from "../../../generator/ts-proto/syntax.js";
import type { Catalog, Shape, Slot } from "../code/catalog.js";
import type { Absence } from "../code/types.js";
import type { Copier } from "./copier.js";
import type { Imports } from "./imports.js";

/** What is at hand while one place is rewritten. */
export interface Context {
  readonly catalog: Catalog;
  readonly imports: Imports;
  /** Absent where the message is encoded on the spot, so that nothing can change it. */
  readonly copier: Copier | undefined;
  readonly hasStrictNullChecks: boolean;
  /** The uses of variables whose `DeepPartial` type becomes the message itself. */
  readonly madeWhole: ReadonlySet<ts.Node>;
  /** The function of values.ts, for the modules that it calls and that call it back. */
  rewriteValue(node: ts.Node, slot: Slot, fallback: Fallback | undefined, context: Context): Promise<string>;
  absenceOf(node: ts.Node): Promise<Absence>;
  /** The node's text with these edits, and with the places in the rest of it rewritten. */
  text(node: ts.Node, edits?: readonly Edit[]): Promise<string>;
  /** The bare literal for a call that builds this message, if `node` is one and can be rewritten. */
  nested(node: ts.Node, shape: Shape): Promise<string | undefined>;
  /** Notes that the rewrite rests on the declared type of `node`, so that the report asks for a review. */
  reliesOnType(node: ts.Node): void;
}

/** Gives the text of a default. It is asked only when needed, since it may add an import or be refused. */
export type Fallback = () => Promise<string>;

/** Gives the code that converts a value. It takes code for a value that is present, fit to stand beside an operator. */
export type Conversion = (value: string) => string;
