import t from "tap";
import { runPage } from "../support/docs.ts";

runPage(t, "docs/services.md");
runPage(t, "docs/calls.md");
