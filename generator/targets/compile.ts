// The targets "esm" and "cjs": the TypeScript that we generate, compiled to JavaScript and declarations.
import { type API, type Diagnostic, ModuleKind, ScriptTarget } from "typescript/async";
import { InputError } from "../../support/errors.js";
import { withCompiler } from "../../support/typescript/compiler.js";
import type { GeneratedFile } from "../customizers/customizer.js";
import { headerLine, readHeader } from "../emit/header.js";
import { compilerPath, programInOut } from "./program.js";

/** TypeScript that is neither declarations nor JSX. The group is the `m` of `.mts` or the `c` of `.cts`. */
const TYPESCRIPT = /(?<!\.d)\.([cm]?)ts$/;
const CANNOT_FIND_MODULE = 2307;

/** Replaces each TypeScript file with a JavaScript file and its declarations. Other files stay. */
export function compileFiles(
  files: readonly GeneratedFile[],
  target: "esm" | "cjs",
  out: string,
): Promise<GeneratedFile[]> {
  const sources = files.filter(({ path }) => TYPESCRIPT.test(path));
  return withCompiler(async (api) => {
    const [scripts, declarations] = await Promise.all([
      Promise.all(files.map((file) => toJavaScript(api, file, target))),
      toDeclarations(api, sources, files, out),
    ]);
    return [...scripts, ...declarations];
  });
}

async function toJavaScript(api: API, file: GeneratedFile, target: "esm" | "cjs"): Promise<GeneratedFile> {
  const path = file.path.replace(TYPESCRIPT, ".$1js");
  const isCommonJs = path.endsWith(".cjs") || (path.endsWith(".js") && target === "cjs");
  // A customizer's own `.js` file has `import` lines too.
  if (path === file.path && !(isCommonJs && path.endsWith(".js"))) return file;
  const code = bodyOf(file);
  const { outputText, diagnostics } = await api.transpileModule(isCommonJs ? requireNamespaces(code) : code, {
    compilerOptions: { target: ScriptTarget.ES2022, module: isCommonJs ? ModuleKind.CommonJS : ModuleKind.ESNext },
    reportDiagnostics: true,
  });
  if (diagnostics?.[0]) throw cannotCompile(file, code, diagnostics[0]);
  return withHeader(file, path, outputText);
}

/** For `import * as $`, tsc would paste a helper into each file, and put a getter before each call of the runtime. */
function requireNamespaces(code: string): string {
  return code.replace(/^(?:import .*\n)+/, (imports) =>
    imports.replace(/^import \* as (\S+) from (".*");$/gm, "import $1 = require($2);"),
  );
}

/** Our own code states the type of each export. Where a customizer's does not, the type checker has to infer it. */
async function toDeclarations(
  api: API,
  sources: readonly GeneratedFile[],
  all: readonly GeneratedFile[],
  out: string,
): Promise<GeneratedFile[]> {
  const options = { compilerOptions: { target: ScriptTarget.ES2022 }, reportDiagnostics: true };
  const stated = await Promise.all(sources.map((file) => api.transpileDeclaration(bodyOf(file), options)));
  // Without the standard library, tsc declares a member such as `[Symbol.iterator]` twice.
  const untyped = sources.filter(({ text }, index) => stated[index]?.diagnostics?.length || text.includes("[Symbol."));
  const inferred = untyped.length === 0 ? undefined : await inferDeclarations(api, untyped, all, out);
  return sources.map((file, index) => {
    const text = inferred?.get(file) ?? stated[index]?.outputText ?? "";
    return withHeader(file, file.path.replace(TYPESCRIPT, ".d.$1ts"), spaced(text));
  });
}

async function inferDeclarations(
  api: API,
  sources: readonly GeneratedFile[],
  all: readonly GeneratedFile[],
  out: string,
): Promise<Map<GeneratedFile, string>> {
  const bodies = all.map((file) => ({ path: file.path, text: bodyOf(file) }));
  const program = await programInOut(
    api,
    out,
    bodies,
    sources.map(({ path }) => path),
  );
  const inferred = new Map<GeneratedFile, string>();
  for (const file of sources) {
    const path = compilerPath(out, file.path);
    const [semantic, emitted] = await Promise.all([
      program.getSemanticDiagnostics(path),
      program.getDeclarationEmit([path]),
    ]);
    const text = [...emitted.outputFiles.values()][0]?.text ?? "";
    // Whatever comes from a module that is not found would be declared as `any`.
    const problem =
      emitted.diagnostics[0] ??
      (/[:=>] any\b/.test(text) ? semantic.find(({ code }) => code === CANNOT_FIND_MODULE) : undefined);
    if (problem !== undefined) throw cannotCompile(file, bodyOf(file), problem);
    inferred.set(file, text);
  }
  return inferred;
}

function bodyOf({ text }: GeneratedFile): string {
  return text.replace(/^\/\/ @generated .*\n+/, "");
}

function withHeader(source: GeneratedFile, path: string, code: string): GeneratedFile {
  return { path, text: `${headerLine({ path, source: readHeader(source.text)?.source })}\n\n${code}` };
}

/** Puts back the empty lines between declarations, which tsc drops. */
function spaced(declarations: string): string {
  return declarations.replace(/^(?:import|export declare const|\}>;).*\n(?=\/\*\*|export )/gm, "$&\n");
}

function cannotCompile({ path }: GeneratedFile, code: string, { text, startPosition }: Diagnostic): InputError {
  const line = startPosition && code.split("\n")[startPosition.line]?.trim();
  return new InputError(
    `${path}: a customizer's code cannot be compiled to JavaScript and declarations: ${text}${line ? `\n  in: ${line}` : ""}`,
  );
}
