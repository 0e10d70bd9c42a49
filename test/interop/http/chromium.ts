import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export async function launchChromium(t) {
  const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath) throw new Error("This test needs Chromium: put it on the PATH, or name it in CHROMIUM.");
  const browser = await chromium.launch({ executablePath });
  t.teardown(() => browser.close());
  return browser;
}
