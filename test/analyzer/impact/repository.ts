import { run } from "../../support/project.ts";

const ENV = { GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" };
const SETTINGS = ["user.name=test", "user.email=test@example.com", "protocol.file.allow=always"];

/** Runs git in a folder, whatever the user's own settings are, and returns what it prints. */
export function git(cwd, ...args) {
  const { status, stdout, stderr } = run("git", [...SETTINGS.flatMap((one) => ["-c", one]), ...args], {
    cwd,
    env: ENV,
  });
  if (status !== 0) throw new Error(`git ${args.join(" ")}: ${stderr}`);
  return stdout;
}

/** Commits all that is in a folder to the branch `main`. */
export function commitAll(cwd) {
  git(cwd, "init", "--quiet", "--initial-branch", "main");
  git(cwd, "add", "--all");
  git(cwd, "commit", "--quiet", "--allow-empty", "--message", "Save");
}
