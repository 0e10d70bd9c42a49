import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { cliPath, dependency, Project, root } from "../support/project.ts";

const BUILT = ["gen", "dist", "node_modules"];

/** A scratch copy of an example, linked as `npm install` would link it. */
export function copyExample(name) {
  const project = new Project();
  const filter = (path) => !BUILT.includes(basename(path));
  cpSync(join(root, "examples", name), project.dir, { recursive: true, filter });
  const links = { ".bin/strictproto": cliPath, ".bin/tsc": dependency("typescript/bin/tsc") };
  for (const folder of existsSync(project.path("packages")) ? readdirSync(project.path("packages")) : []) {
    links[JSON.parse(project.read(`packages/${folder}/package.json`)).name] = project.path("packages", folder);
  }
  for (const [link, target] of Object.entries(links)) {
    mkdirSync(dirname(project.path("node_modules", link)), { recursive: true });
    symlinkSync(target, project.path("node_modules", link));
  }
  return project;
}
