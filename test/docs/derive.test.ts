import t from "tap";
import { runPage } from "../support/docs.ts";

// The page declares an enum.
runPage(t, "docs/derive.md", { tsc: { erasableSyntaxOnly: false } });
