// A run on single files. The output of the project's other schemas, their neighbours, stays as it is, and they stay in
// the files that span all schemas: the index, the manifest and the descriptor set.
import { InputError } from "../../support/errors.js";
import type { GeneratedFile } from "../customizers/customizer.js";
import { splitSet } from "../load/descriptor-set.js";
import { findSchema } from "../load/find-schemas.js";
import { findInputs, type Inputs, mergeInputs, withOwnFolders } from "../load/inputs.js";
import { compile, type Descriptors } from "../load/load.js";
import type { File } from "../model/model.js";
import type { EarlierFile } from "../output/existing.js";
import { planOutput } from "../output/plan.js";
import {
  asTypeScript,
  inferRoots,
  listedFilesOf,
  readEarlierFiles,
  sourcesOf,
  withImportedFiles,
} from "./neighbours.js";
import type { PlannedRun, Project, RunProgress } from "./project.js";

/** Ours, and those of ts-proto's `outputIndex`. */
const INDEX = /^index[./]/;

export async function planPartialRun(project: Project, named: Inputs, progress?: RunProgress): Promise<PlannedRun> {
  const { config, folder, out } = project;
  const earlier = readEarlierFiles(out);
  const configured = configuredInputs(project);
  const known = [...configured.folders, ...named.includes, ...configured.includes];
  const inferred = project.configuredInput ? inferRoots(named.sources, known, sourcesOf(earlier)) : [];
  const inputs = mergeInputs([{ includes: [...inferred, ...known] }, named]);
  // The generator loads while protoc runs.
  const [descriptors, { generateFiles }] = await Promise.all([
    compile(inputs, config.protoc),
    import("../generate.js"),
  ]);

  const roots = withOwnFolders(inputs.includes, [...inputs.sources, ...configured.sources]);
  const loaded = new Set(splitSet(descriptors.set)?.map(({ name }) => name));
  const inSets = new Set(configured.compiled.map(({ name }) => name));
  const others = [...sourcesOf(earlier)].filter(
    (name) => !loaded.has(name) && (inSets.has(name) || findSchema(name, roots)),
  );
  const keptFiles = withImportedFiles(earlier, new Set(others));
  const otherPaths = others.flatMap((name) => findSchema(name, roots) ?? []);

  // In the order of a run on the whole project, so that the descriptor set has the same bytes.
  const all = mergeInputs([configured, { sources: [...inputs.sources, ...otherPaths].sort() }, inputs]);
  const isWider = all.sources.length + all.compiled.length > inputs.sources.length + inputs.compiled.length;
  const whole = isWider ? await loadWhole(project, { ...all, folders: [], includes: roots }) : { descriptors };
  const byName = new Map(whole.files?.map((file) => [file.fullName, file]));
  const neighbours = asTypeScript(keptFiles).flatMap(({ path, text, source = "" }) => {
    const schema = byName.get(source);
    return schema ? { path, text, schema } : [];
  });
  const context = { folder, neighbours: isWider ? neighbours : undefined, onProgress: progress?.generating };
  const generated = await generateFiles(descriptors, config, context);

  const keepsIndex = others.length > 0 && (whole.failure !== undefined || config.tsProto !== undefined);
  const files = keepsIndex ? withEarlierIndex(generated.files, earlier) : generated.files;
  const current = new Set(files.map(({ path }) => path));
  // A schema that a neighbour imports may have been generated just now, and then its old files do not stay.
  const regenerated = new Set(earlier.filter(({ path }) => current.has(path)).map(({ source }) => source));
  const stay = keptFiles.filter(({ source }) => !regenerated.has(source));
  const spared = [
    ...stay.map(({ path }) => path),
    ...listedFilesOf(out, sourcesOf(stay), new Set([...sourcesOf(earlier), ...loaded])),
  ];
  return {
    plan: planOutput(out, files, new Set(spared)),
    descriptorSet: whole.descriptors?.set,
    total: files.length,
    warnings: [...named.warnings, ...(whole.failure ? [whole.failure] : []), ...generated.warnings],
  };
}

/** What the config has as input. The named files can be generated without it, so it may well be missing. */
function configuredInputs({ configuredInput = [], include, exclude }: Project): Inputs {
  try {
    return findInputs(configuredInput, include, exclude);
  } catch (error) {
    if (error instanceof InputError) return mergeInputs([]);
    throw error;
  }
}

interface Whole {
  readonly descriptors?: Descriptors;
  readonly files?: readonly File[];
  /** A warning, if the schemas do not compile together. */
  readonly failure?: string;
}

/** Compiles the named files together with their neighbours, if a setting needs them all, and checks the rules there. */
async function loadWhole({ config }: Project, inputs: Inputs): Promise<Whole> {
  if (!config.index && !config.descriptorSetOut && !config.rules?.length && !config.extern) return {};
  const [{ buildModel }, { NoMatchError }] = await Promise.all([
    import("../model/build.js"),
    import("../model/rule-check.js"),
  ]);
  try {
    const descriptors = await compile(inputs, config.protoc);
    const settings = config.tsProto === undefined ? config : { ...config, wellKnownTypes: "generate" as const };
    return { descriptors, files: buildModel(descriptors, settings).files };
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof NoMatchError) throw error;
    const effect = "so the rules were not checked, and any index and descriptor set stay as they are";
    return { failure: `the project's other schemas have an error, ${effect}:\n${error.message}` };
  }
}

function withEarlierIndex(files: readonly GeneratedFile[], earlier: readonly EarlierFile[]): GeneratedFile[] {
  const index = earlier.filter(({ path, source }) => source === undefined && INDEX.test(path));
  const paths = new Set(index.map(({ path }) => path));
  return [...files.filter(({ path }) => !paths.has(path)), ...index];
}
