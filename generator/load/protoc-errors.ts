import { displayPath } from "../../support/paths.js";
import { encodingProblem, strayCharacter } from "./file-encoding.js";
import { findSchema } from "./find-schemas.js";
import { type Inputs, importName } from "./inputs.js";
import { duplicateHint, missingImportHint, schemaHint } from "./protoc-hints.js";

const MOST_SHOWN = 20;

const NOT_FOUND = /^(.*): (?:File not found\.|Backslashes, .* are not allowed in the virtual path)$/;

/** The names of the imports that protoc did not find. */
export function missingImports(output: string): string[] {
  return output.split(/\r?\n/).flatMap((line) => line.match(NOT_FOUND)?.[1] ?? []);
}

/** protoc's errors with paths that an editor can open, without warnings and without errors that only follow others. */
export function explainProtocErrors(output: string, roots: readonly string[], inputs: Inputs): string {
  const lines = output.split(/\r?\n/).filter((line) => line !== "" && !/: warning: |^WARNING: |^[WI]\d{4} /.test(line));
  const missing = new Set(missingImports(output));
  const lacksImport = new Set<string>();
  /** Each missing import is reported once, for the first file that has it. */
  const reported = new Set<string>();
  const explained = new Set<string>();
  const advice = new Set<string>();
  for (const line of lines) {
    const [, name = "", position = "", text = line] = line.match(/^(.*?\.proto)((?::\d+:\d+)?): (.*)$/i) ?? [];
    const path = findSchema(name, roots);
    const problem = path && (encodingProblem(path) ?? strayCharacter(path));
    const place = `${path === undefined ? name : displayPath(path)}${position}`;
    const imported = text.match(/^Import "(.*)" was not found or had errors\.$/)?.[1];
    if (imported !== undefined) {
      lacksImport.add(name);
      if (!missing.has(imported) || reported.has(imported)) continue;
      reported.add(imported);
      const hint = missingImportHint(imported, path, roots, inputs);
      explained.add(`${place}: the import "${imported}" was not found. ${hint}`);
    } else if (problem) {
      explained.add(problem);
    } else if (!missing.has(name) && !lacksImport.has(name)) {
      const twin = text.match(/ is already defined (?:\(.*\) )?in file "(.*)"\.$/)?.[1];
      if (twin !== undefined && advice.size === 0)
        advice.add(duplicateHint(path ? importName(path, roots) : name, twin, roots));
      explained.add(
        name === "" ? line.replace(/^Could not map to virtual file: /, "") : `${place}: ${text}${schemaHint(text)}`,
      );
    }
  }
  const all = explained.size > 0 ? [...explained] : lines;
  const rest = all.length > MOST_SHOWN ? [`… and ${all.length - MOST_SHOWN} more.`] : [];
  for (const config of inputs.unreadBufConfigs) {
    advice.add(`To read the modules that ${displayPath(config)} lists, name that file as the input, not its folder.`);
  }
  return [...all.slice(0, MOST_SHOWN), ...rest, ...advice].join("\n");
}
