import type * as ts from "typescript/ast";
import type { Edit } from "../../generator/ts-proto/syntax.js";
import type { Catalog, Shape } from "./catalog.js";
import type { Absence } from "./expressions.js";
import type { Imports } from "./imports.js";
import type { Copier } from "./sharing.js";

/** What is at hand while one call is rewritten. */
export interface Context {
  readonly catalog: Catalog;
  readonly imports: Imports;
  /** Absent where the message is encoded on the spot, so that nothing can change it. */
  readonly copier: Copier | undefined;
  absenceOf(node: ts.Node): Absence;
  /** The node's text with these edits, and with the calls in the rest of it rewritten. */
  text(node: ts.Node, edits?: readonly Edit[]): string;
  /** The bare literal for a call that builds this message, if `node` is one and can be rewritten. */
  nested(node: ts.Node, shape: Shape): string | undefined;
}

/** Gives the text of a default. It is asked only when needed, since it may add an import or be refused. */
export type Fallback = () => string;
