// Random schemas, generated under several configs, and loaded by both strictproto and @bufbuild/protobuf.
import { generate, loadDescriptors } from "strictproto";
import { createRegistry } from "strictproto/runtime";
import { Project } from "../support/project.ts";
import { Draw } from "./draw.ts";
import { everyKind } from "./every-kind.ts";
import { holderOf, peerRegistryOf } from "./peer.ts";
import { drawSchemas } from "./schemas.ts";
import { BOX_SOURCE, drawConfigs, STRIP_CONFIGS } from "./settings.ts";

/**
 * `files` is how many schemas to draw; without it, the schema is that of every kind of field.
 * `builds` has one entry for each combination of the strip flags, and then one for each random config.
 */
export async function drawBatch(seed, { files, randomConfigs, zod = false }) {
  const draw = Draw.seeded(seed);
  const schemas = files === undefined ? everyKind() : drawSchemas(draw, files);
  const project = new Project({ "box.ts": BOX_SOURCE, ...below("proto", Object.entries(schemas.files)) });
  const descriptors = await loadDescriptors({ input: project.path("proto") });
  const peerRegistry = peerRegistryOf(descriptors.set);
  const drawn = drawConfigs(draw, randomConfigs, schemas.targets, project.path("box.js"));
  const builds = [];
  for (const [index, config] of [...STRIP_CONFIGS, ...drawn].entries()) {
    const name = index < STRIP_CONFIGS.length ? JSON.stringify(config) : `the config of gen${index}`;
    project.write({ [`gen${index}/config.json`]: JSON.stringify(config, null, 2) });
    builds.push({ name, ...(await build(project, `gen${index}`, descriptors, { ...config, zod }, peerRegistry)) });
  }
  return { project, builds };
}

/** A subject is one message: its model, our codec, and the peer's descriptor. */
async function build(project, folder, descriptors, config, peerRegistry) {
  const models = [];
  const customize = [{ name: "collect", file: (file) => void models.push(file) }];
  const { files } = await generate(descriptors, { ...config, out: project.path(folder), customize });
  project.write(
    below(
      folder,
      files.map(({ path, text }) => [path, text]),
    ),
  );
  const modules = await Promise.all(models.map((file) => project.import(`${folder}/${file.name}.pb.ts`)));
  const subjects = models.flatMap((file, index) =>
    (file.package === "google.protobuf" ? [] : file.messages).map((model) => ({
      model,
      type: modules[index][model.name],
      desc: peerRegistry.getMessage(model.fullName),
    })),
  );
  const extensions = models.flatMap((file, index) =>
    file.extensions.map((model) => ({
      model,
      extension: modules[index][model.name],
      holder: holderOf(peerRegistry.getExtension(model.fullName)),
    })),
  );
  extensions.sort((a, b) => a.model.number - b.model.number);
  return { subjects, extensions, registry: createRegistry(...modules), peerRegistry };
}

function below(folder, entries) {
  return Object.fromEntries(entries.map(([path, text]) => [`${folder}/${path}`, text]));
}
