// Lists the public surface, one fact a line: entries, exports and their members, settings, commands and flags.
// `npm run surface` writes the list to surface.txt.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript-5";
import { cliPath, Project, root, run } from "../support/project.ts";

export const SURFACE_PATH = join(root, "test/release/surface.txt");
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

export function listSurface() {
  const bins = Object.keys(manifest.bin).map((name) => `bin ${name}`);
  return [...new Set([...bins, ...listExports(), ...listCommands()])].sort();
}

function listExports() {
  const entries = Object.keys(manifest.exports)
    .filter((entry) => !entry.endsWith(".json"))
    .map((entry) => join("strictproto", entry));
  const project = new Project({ "main.ts": entries.map((entry) => `import "${entry}";`).join("\n") });
  const options = { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, strict: true, types: [] };
  const program = ts.createProgram([project.path("main.ts")], options);
  const checker = program.getTypeChecker();
  return program.getSourceFile(project.path("main.ts")).statements.flatMap(({ moduleSpecifier }) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier)).flatMap((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const name = `${moduleSpecifier.text} ${exported.name}`;
      const lines = symbol.flags & ts.SymbolFlags.Value ? [`value ${name}`] : [];
      if (!(symbol.flags & ts.SymbolFlags.Type)) return lines;
      // The members of the well-known types follow from their schemas.
      const isGenerated = symbol.declarations[0].getSourceFile().fileName.endsWith(".pb.d.ts");
      const members = isGenerated ? [] : listMembers(checker, checker.getDeclaredTypeOfSymbol(symbol));
      return [...lines, `type ${name}`, ...members.map((member) => `type ${name}${member}`)];
    }),
  );
}

/** Keys and literal values. For `Config`, these are the settings and their choices. */
function listMembers(checker, type) {
  const isOurs = ({ declarations = [] }) =>
    !declarations.some((declaration) => declaration.getSourceFile().fileName.includes("/typescript-5/lib/"));
  const keys = checker.getPropertiesOfType(type).filter((key) => isOurs(key) && !/^(__@|#)/.test(key.name));
  return [
    ...listLiterals(type),
    ...keys.flatMap((key) => {
      const name = `.${key.name}${key.flags & ts.SymbolFlags.Optional ? "?" : ""}`;
      return [name, ...listLiterals(checker.getTypeOfSymbol(key)).map((literal) => name + literal)];
    }),
  ];
}

function listLiterals(type) {
  const parts = type.isUnion() ? type.types : [type];
  return parts.filter((part) => part.isStringLiteral()).map(({ value }) => ` = ${JSON.stringify(value)}`);
}

function listCommands() {
  const help = (...command) => run(process.execPath, [cliPath, ...command, "--help"]).stdout;
  const commands = help()
    .split("Commands:\n")[1]
    .split("\n\n")[0]
    .match(/(?<=^ {2})\S+/gm);
  const optionsOf = (command) =>
    help(command)
      .split(/^ {2}(?=-)/m)
      .slice(1);
  return commands
    .filter((command) => command !== "help")
    .flatMap((command) => [
      `command ${command}`,
      ...optionsOf(command).flatMap((option) => {
        const flags = option.split(/ {2}|\n/)[0].match(/(?<=^|, )--?[\w-]+/g);
        const choices = /\(choices:([^)]*?)(?:default:|\))/.exec(option)?.[1].match(/"[^"]*"/g) ?? [];
        return [...flags, ...choices.map((choice) => `${flags.at(-1)} = ${choice}`)].map(
          (flag) => `flag ${command} ${flag}`,
        );
      }),
    ]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(SURFACE_PATH, `${listSurface().join("\n")}\n`);
