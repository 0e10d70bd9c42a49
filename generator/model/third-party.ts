// Guards `thirdParty`. It gives up the compiler's check of missing keys, so it must be aimed at named packages and types.
import { InputError } from "../../support/errors.js";
import type { Rule, Settings } from "../settings/schema.js";

const REASON =
  "`sparse` fills in missing keys, so the compiler would no longer show where a new field of your own belongs.";
const ADVICE =
  'Set it in a rule that names the package or type of others, such as { match: ".k8s.io", thirdParty: true }.';

/** Throws if the top of the config, or a rule that names no package or type, turns `thirdParty` on. */
export function checkThirdPartyRules(top: Settings, rules: readonly Rule[]): void {
  if (top.thirdParty) throw new InputError(`thirdParty cannot be set for all schemas: ${REASON} ${ADVICE}`);
  rules.forEach(({ thirdParty, match, type }, index) => {
    if (thirdParty && type !== undefined) {
      throw new InputError(`rules[${index}]: thirdParty is for messages, but "type" aims at fields. ${ADVICE}`);
    }
    if (thirdParty && match === ".") {
      throw new InputError(
        `rules[${index}]: thirdParty cannot be set by a rule that matches everything: ${REASON} ${ADVICE}`,
      );
    }
  });
}

/** Throws if a customizer's `configure` turns `thirdParty` on. `source` names the customizer. */
export function checkThirdPartyConfigured({ thirdParty }: Settings, source: string): void {
  if (thirdParty) throw new InputError(`${source}: only a rule can set thirdParty. ${ADVICE}`);
}
