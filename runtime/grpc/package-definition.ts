import type { MethodDefinition } from "@grpc/grpc-js";
import { checkedLimits, type DecodeLimits, HANDLER_MAX_VALUES } from "../rpc/limits.js";
import { logError } from "../rpc/routes.js";
import {
  type MethodDescriptor,
  methodsOf,
  type ServiceDescriptor,
  streamsReplies,
  streamsRequests,
} from "../rpc/service.js";
import { warnIfUnchecked } from "./check-requests.js";
import { asBuffer, ownCopy } from "./convert.js";

/** By the full name of each service, and below that by the proto name of each rpc, as `@grpc/proto-loader` has it. */
export interface PackageDefinition {
  [service: string]: { [method: string]: MethodDefinition<unknown, unknown> };
}

/**
 * Makes NestJS or plain grpc-js encode and decode with the generated code. Pass the result as Nest's option
 * `packageDefinition`, in place of `protoPath`, or to grpc-js's `loadPackageDefinition`.
 *
 * A last argument may set `maxDepth` and `maxValues`. As for a handler, requests are limited to 1,000,000 values.
 */
export function packageDefinition(
  ...services: readonly ServiceDescriptor[] | readonly [...ServiceDescriptor[], DecodeLimits]
): PackageDefinition {
  const last = services.at(-1);
  const hasLimits = services.length > 1 && isLimits(last);
  const limits = checkedLimits(hasLimits ? last : {});
  const definition: PackageDefinition = {};
  for (const service of (hasLimits ? services.slice(0, -1) : services) as ServiceDescriptor[]) {
    if (!service?.methods) throw new TypeError("packageDefinition takes the generated consts of services");
    const methods = methodsOf(service).map(([key, method]) => [method.name, methodDefinition(key, method, limits)]);
    definition[service.typeName] = Object.fromEntries(methods);
  }
  return definition;
}

function isLimits(value: unknown): value is DecodeLimits {
  return Object(value) === value && Object.keys(value as object).every((key) => /^max(?:Depth|Values)$/.test(key));
}

function methodDefinition(
  key: string,
  method: MethodDescriptor,
  limits: DecodeLimits,
): MethodDefinition<unknown, unknown> {
  const { path, input, output } = method;
  const requestLimits = { ...limits, maxValues: limits.maxValues ?? HANDLER_MAX_VALUES };
  return {
    path,
    originalName: key,
    requestStream: streamsRequests(method),
    responseStream: streamsReplies(method),
    requestSerialize: (request) => asBuffer(input.encode(request)),
    responseSerialize(reply) {
      try {
        return asBuffer(output.encode(reply));
      } catch (error) {
        // grpc-js answers INTERNAL, and tells nobody why.
        logError(error, method);
        throw error;
      }
    },
    requestDeserialize(bytes) {
      if (streamsRequests(method)) warnIfUnchecked(path);
      // A copy, since fields of `bytes: "view"` share memory with the input.
      return input.decode(ownCopy(bytes), requestLimits);
    },
    responseDeserialize: (bytes) => output.decode(ownCopy(bytes), limits),
  };
}
