// The names that a generated module exports. Parsing every file would take longer than generating it.

const DECLARED =
  /^export (?:declare )?(?:abstract |async )?(const enum|const|let|var|function|class|interface|type|enum|namespace)[ *]+([\p{ID_Continue}$]+)/gmu;
const LISTED = /^export (type )?\{([^}]*)\}/gm;

/** Each name, with whether it has a value at run time. */
export function exportsOf(code: string): Map<string, boolean> {
  // Outside a namespace, an indented export is one from a customizer's template string.
  const text = /\bnamespace [\w$.]+ \{/.test(code) ? code : code.replace(/^[ \t]+(?=export )/gm, "");
  const found = new Map<string, boolean>();
  const add = (name: string, isValue: boolean): void => void found.set(name, isValue || found.get(name) === true);
  for (const [, keyword, name = ""] of text.matchAll(DECLARED))
    add(name, keyword !== "interface" && keyword !== "type");
  for (const [, allTypes, list = ""] of text.matchAll(LISTED)) {
    for (const binding of list.split(",")) {
      const words = binding.trim().split(/\s+/);
      const name = words.at(-1);
      if (name && name !== "default") add(name, allTypes === undefined && words[0] !== "type");
    }
  }
  return found;
}
