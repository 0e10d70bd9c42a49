// Turns printed lines into a module: names for the imports, and the import block.
import { InputError, messageOf } from "../../support/errors.js";
import { compareText, isRelativeSpecifier } from "../../support/paths.js";
import { RESERVED_WORDS } from "../model/names.js";
import { type Modules, RUNTIME_V1 } from "./modules.js";
import type { Imported, Symbols, Use } from "./symbols.js";
import { quote } from "./syntax.js";
import { namesUsedAsValues } from "./value-uses.js";

const DECLARATION =
  /\n[ \t]*(?:export (?:default )?)?(?:declare )?(?:abstract |async )?(?:const enum|const|let|var|function\*?|class|interface|type|enum|namespace) ([\w$]+)/g;

/** Replaces the symbols in `printed` with names, and puts the imports that they need before it. */
export function renderModule(path: string, printed: string, symbols: Symbols, modules: Modules): string {
  const { uses, withNames } = symbols.scan(printed);
  const declared = new Set(Array.from(`\n${printed}`.matchAll(DECLARATION), (match) => match[1] as string));
  const localNames = chooseNames([...uses.keys()], path, declared);
  const body = withNames(localNames).replace(/export \{ ([\w$]+) as \1 \};$/gm, "export { $1 };");
  const imported = [...uses].filter(([symbol]) => symbol.from !== undefined && !isIn(symbol, path));
  const named = imported.filter(([symbol]) => symbol.from !== RUNTIME_V1);
  const isUnclear = named.some(([, ways]) => ways.has("unstated") && !ways.has("value"));
  const values = isUnclear ? parseValues(path, body) : undefined;

  const bySpecifier = new Map<string, Binding[]>();
  const namespaces: string[] = [];
  for (const [symbol, ways] of named) {
    const specifier = modules.specifier(symbol, path);
    const alias = localNames.get(symbol) as string;
    // zod's export `z` is one object, which keeps all of zod in a bundle. From a namespace, a bundler drops what is unused.
    if (symbol.name === "z" && symbol.from === "zod" && !isType(ways, alias, values)) {
      namespaces.push(`import * as ${alias} from "zod";`);
      continue;
    }
    const binding = {
      text: alias === symbol.name ? alias : `${symbol.name} as ${alias}`,
      isType: isType(ways, alias, values),
    };
    bySpecifier.set(specifier, [...(bySpecifier.get(specifier) ?? []), binding]);
  }
  const lines = [...bySpecifier]
    .sort(([a], [b]) => Number(isRelativeSpecifier(a)) - Number(isRelativeSpecifier(b)) || compareText(a, b))
    .flatMap(([specifier, bindings]) =>
      (/\.[cm]?jsx?$/.test(path) ? javaScriptImports : importLine)(specifier, bindings),
    );
  lines.unshift(...namespaces);
  if (named.length < imported.length) {
    lines.unshift(`import * as $ from ${quote(modules.specifier({ from: RUNTIME_V1, isGenerated: false }, path))};`);
  }
  return `${[lines.join("\n"), body.trim() || "export {};"].filter(Boolean).join("\n\n")}\n`;
}

interface Binding {
  readonly text: string;
  readonly isType: boolean;
}

function isIn(symbol: Imported, path: string): boolean {
  return symbol.isGenerated && symbol.from === path;
}

function isType(ways: ReadonlySet<Use>, alias: string, values: ReadonlySet<string> | undefined): boolean {
  return !ways.has("value") && !(ways.has("unstated") && values?.has(alias));
}

/** The name of each symbol in this file. In a clash, a global becomes `globalThis.Map` and an import `Order$1`. */
function chooseNames(symbols: readonly Imported[], path: string, declared: ReadonlySet<string>): Map<Imported, string> {
  const localNames = new Map<Imported, string>();
  const taken = new Set([...declared, "$"]);
  for (const symbol of symbols) {
    if (symbol.from === undefined)
      localNames.set(symbol, declared.has(symbol.name) ? `globalThis.${symbol.name}` : symbol.name);
    else if (symbol.from === RUNTIME_V1) localNames.set(symbol, `$.${symbol.name}`);
    else if (isIn(symbol, path)) localNames.set(symbol, symbol.name);
    else continue;
    if (symbol.from !== RUNTIME_V1) taken.add(symbol.name);
  }
  for (const symbol of symbols) {
    if (localNames.has(symbol)) continue;
    let alias = symbol.name;
    for (let count = 1; taken.has(alias) || RESERVED_WORDS.has(alias); count++) alias = `${symbol.name}$${count}`;
    taken.add(alias);
    localNames.set(symbol, alias);
  }
  return localNames;
}

function parseValues(path: string, body: string): Set<string> {
  try {
    return namesUsedAsValues(path, body);
  } catch (error) {
    const line = body.split("\n")[((error as { loc?: { line: number } }).loc?.line ?? 0) - 1];
    const reason = messageOf(error).replace(/\.? \(\d+:\d+\)$/, "");
    throw new InputError(
      `${path}: a customizer printed code that does not parse: ${reason}${line ? `, in: ${line.trim()}` : ""}`,
    );
  }
}

function importLine(specifier: string, bindings: Binding[]): string {
  const allTypes = bindings.every((binding) => binding.isType);
  const list = bindings
    .sort((a, b) => compareText(a.text, b.text))
    .map((binding) => (binding.isType && !allTypes ? `type ${binding.text}` : binding.text));
  return `import ${allTypes ? "type " : ""}{ ${list.join(", ")} } from ${quote(specifier)};`;
}

/** JavaScript has no `import type`: its types come in through JSDoc. */
function javaScriptImports(specifier: string, bindings: Binding[]): string[] {
  const line = (isType: boolean): string[] => {
    const own = bindings.filter((binding) => binding.isType === isType).map(({ text }) => ({ text, isType: false }));
    return own.length === 0 ? [] : [importLine(specifier, own)];
  };
  return [...line(false), ...line(true).map((types) => `/** @${types.slice(0, -1).replaceAll("*/", "*\\/")} */`)];
}
