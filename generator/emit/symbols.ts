// An import is a value in a line of text: a token that stands for it until the file is rendered.
import type { Reference } from "../customizers/customizer.js";

export type Use = "type" | "value" | "unstated";

export interface Imported {
  readonly name: string;
  /** A package, a path that starts at `out`, or `undefined` for a global. */
  readonly from: string | undefined;
  /** `from` is the path of a generated file, whose extension follows the settings. */
  readonly isGenerated: boolean;
}

const USES: Record<string, Use> = { t: "type", v: "value", u: "unstated" };

/** NUL is the one character that no text from a schema still holds. */
const TOKEN = /\0([tvu])(\d+)\0/g;

/** One table serves a whole run, so that a reference works in any file. */
export class Symbols {
  private readonly all: Imported[] = [];
  private readonly references = new Map<string, Reference>();

  reference(name: string, from: string | undefined, isGenerated = false): Reference {
    const key = `${name}\0${from}\0${isGenerated}`;
    let reference = this.references.get(key);
    if (reference === undefined) {
      const id = this.all.push({ name, from, isGenerated }) - 1;
      reference = { toString: () => `\0u${id}\0`, asType: `\0t${id}\0`, asValue: `\0v${id}\0` };
      this.references.set(key, reference);
    }
    return reference;
  }

  /** The symbols in a text, each with the ways in which it is used. */
  usesIn(text: string): Map<Imported, Set<Use>> {
    const uses = new Map<Imported, Set<Use>>();
    for (const [, use = "", id] of text.matchAll(TOKEN)) {
      const symbol = this.all[Number(id)] as Imported;
      uses.set(symbol, (uses.get(symbol) ?? new Set<Use>()).add(USES[use] as Use));
    }
    return uses;
  }

  spell(text: string, spelling: ReadonlyMap<Imported, string>): string {
    return text.replace(TOKEN, (_, _use, id) => spelling.get(this.all[Number(id)] as Imported) as string);
  }
}
