// Knows the functions that merge objects by their names: `Object.assign`, and those of lodash and its like.
import {
  type Expression,
  isIdentifier,
  isImportDeclaration,
  isNamedImports,
  isStringLiteral,
  type SourceFile,
} from "typescript/ast";
import { lastName } from "./expressions.js";

/** Which argument a key is taken from when several have it. */
export type Precedence = "first" | "last";

const LAST_WINS = /^(?:deep-?|to)?(?:merge(?:d|deep)?(?:right|with)?|assign(?:in)?(?:with)?|extend(?:with)?)$/i;
const FIRST_WINS = /^(?:defaults(?:deep)?|defu|merge(?:deep)?left)$/i;

/** `undefined` if the callee is no merge function. `imported` comes from `importedNames`. */
export function precedenceOf(callee: Expression, imported: ReadonlyMap<string, string>): Precedence | undefined {
  const own = lastName(callee) ?? "";
  for (const name of [own, (isIdentifier(callee) && imported.get(own)) || ""]) {
    if (LAST_WINS.test(name)) return "last";
    if (FIRST_WINS.test(name)) return "first";
  }
  return undefined;
}

/** The original name of each renamed import. A default import is named for its module: `merge` for "lodash/merge.js". */
export function importedNames(file: SourceFile): Map<string, string> {
  const names = new Map<string, string>();
  for (const statement of file.statements) {
    if (!isImportDeclaration(statement) || !isStringLiteral(statement.moduleSpecifier)) continue;
    const { name, namedBindings } = statement.importClause ?? {};
    if (name) names.set(name.text, statement.moduleSpecifier.text.replace(/\.js$/, "").replace(/.*[/.]/, ""));
    if (!namedBindings || !isNamedImports(namedBindings)) continue;
    for (const { name, propertyName } of namedBindings.elements)
      if (propertyName) names.set(name.text, propertyName.text);
  }
  return names;
}
