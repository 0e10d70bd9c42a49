import t from "tap";
import { runPage } from "../support/docs.ts";

const decorators = { experimentalDecorators: true };
runPage(t, "docs/nestjs.md", {
  files: { "tsconfig.json": JSON.stringify({ compilerOptions: decorators }) },
  tsc: decorators,
  // A socket file in the project, since the page's port may be taken.
  env: { SHELF_URL: "unix:shelf.sock" },
});
