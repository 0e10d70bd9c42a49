import t from "tap";
import { after, SOURCES } from "./cases.ts";
import { fillProject, LEFTOVERS } from "./project.ts";

const project = await fillProject(SOURCES);
const LEFT = "9 keys left to write by hand, or with --field and --value.\n";

const { status, stdout, stderr } = project.cli(["fill", "src", "--write"]);
t.strictSame(
  { status, stdout, stderr: stderr.replace(/Added \d+/, "Added N") },
  { status: 1, stdout: "", stderr: `${LEFTOVERS}Added N keys in 6 files.\n${LEFT}` },
  "what has no zero value is listed",
);
for (const [path, text] of Object.entries(SOURCES)) t.equal(project.read(path), after(text), path);

t.strictSame(
  project.cli(["fill", "src"]),
  { status: 1, stdout: "", stderr: `${LEFTOVERS}Nothing to fill.\n${LEFT}` },
  "a second run does nothing",
);
const errors = project.tsc({ isolatedDeclarations: false, noUnusedLocals: false, skipLibCheck: true });
t.strictSame(
  errors.filter((error) => !error.startsWith("src/left.ts")),
  [],
  "the result compiles",
);
