// Emitters print an imported name as a token. When the file is rendered, the tokens become names and import lines.
import type { Reference } from "../customizers/customizer.js";

/** How a symbol is printed: by `asType`, by `asValue`, or plainly, so that only parsing the code can tell. */
export type Use = "type" | "value" | "unstated";

/** A name that generated code takes from a module, or a global. */
export interface Imported {
  readonly name: string;
  /** A package, a path that starts at `out`, or `undefined` for a global. */
  readonly from: string | undefined;
  /** `from` is the path of a generated file, whose extension follows the settings. */
  readonly isGenerated: boolean;
}

export interface ScannedText {
  /** The symbols in the text, each with the ways in which it is used. */
  readonly uses: ReadonlyMap<Imported, ReadonlySet<Use>>;
  /** The text, with a name in place of each symbol. */
  readonly withNames: (names: ReadonlyMap<Imported, string>) => string;
}

const USES: Record<string, Use> = { t: "type", v: "value", u: "unstated" };

/** A token is its use and its symbol's index, between two NULs. No text from a schema still holds that character. */
const TOKEN = /^[tvu]\d+$/;

/** One table serves a whole run, so that a reference works in any file. */
export class Symbols {
  private readonly all: Imported[] = [];
  /** By module, and then by name. Emitters ask many times for each line, so no key is put together. */
  private readonly ofModules = new Map<string | undefined, Map<string, Reference>>();
  private readonly ofGenerated = new Map<string | undefined, Map<string, Reference>>();

  reference(name: string, from: string | undefined, isGenerated = false): Reference {
    const modules = isGenerated ? this.ofGenerated : this.ofModules;
    const known = modules.get(from)?.get(name);
    if (known !== undefined) return known;
    const id = this.all.push({ name, from, isGenerated }) - 1;
    const reference = { toString: () => `\0u${id}\0`, asType: `\0t${id}\0`, asValue: `\0v${id}\0` };
    modules.set(from, (modules.get(from) ?? new Map()).set(name, reference));
    return reference;
  }

  /** Finds the symbols in printed text. */
  scan(text: string): ScannedText {
    // Code and tokens alternate.
    const parts = text.split("\0");
    const tokens = new Map<string, Imported>();
    const uses = new Map<Imported, Set<Use>>();
    for (let index = 1; index < parts.length; index += 2) {
      const token = parts[index] as string;
      if (tokens.has(token)) continue;
      const symbol = TOKEN.test(token) && index + 1 < parts.length ? this.all[Number(token.slice(1))] : undefined;
      if (symbol === undefined) {
        // A customizer printed a NUL of its own, so this part is code.
        parts.splice(index - 1, 2, `${parts[index - 1]}\0${token}`);
        index -= 2;
        continue;
      }
      tokens.set(token, symbol);
      uses.set(symbol, (uses.get(symbol) ?? new Set<Use>()).add(USES[token.charAt(0)] as Use));
    }
    const withNames = (names: ReadonlyMap<Imported, string>): string =>
      parts.map((part, index) => (index % 2 === 0 ? part : names.get(tokens.get(part) as Imported))).join("");
    return { uses, withNames };
  }
}
