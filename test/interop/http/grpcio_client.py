"""Calls the service of script.ts on the port that is given, and prints what it saw as JSON."""
import json
import sys

import grpc
from google.protobuf.wrappers_pb2 import StringValue as Text  # On the wire, the same as Ping and Pong.

SHAPES = {"Echo": "unary_unary", "Spread": "unary_stream", "Gather": "stream_unary", "Chat": "stream_stream"}
channel = grpc.insecure_channel(f"127.0.0.1:{sys.argv[1]}", [("grpc.enable_http_proxy", 0)])


def call(name, *texts, **options):
    """Returns the texts of the replies, and the call."""
    shape = SHAPES.get(name, "unary_unary")
    method = getattr(channel, shape)(f"/probe.v1.Probe/{name}", Text.SerializeToString, Text.FromString)
    requests = iter(Text(value=text) for text in texts)
    argument = requests if shape.startswith("stream") else next(requests)
    if shape.endswith("unary"):
        reply, rpc = method.with_call(argument, **options)
        return [reply.value], rpc
    rpc = method(argument, **options)
    return [reply.value for reply in rpc], rpc


def failure(*arguments, **options):
    try:
        call(*arguments, **options)
    except grpc.RpcError as error:
        return error
    raise AssertionError("the call succeeded")


def describe(name):
    long = "long " * 1000
    _, rpc = call(name, "a", metadata=[("x-key-bin", b"\x00\xff"), ("x-key-bin", b",")])
    error = failure(name, "fail")
    status = dict(error.trailing_metadata())["grpc-status-details-bin"]
    return {
        "plain": call(name, "a", "b")[0],
        "gzip": call(name, long, compression=grpc.Compression.Gzip)[0][0] == long,
        "echoed": [value.hex() for key, value in rpc.trailing_metadata() if key == "x-key-bin"],
        "fail": [error.code().name, error.details(), b"type.googleapis.com/probe.v1.Pong" in status],
        "remaining": call(name, "remaining", timeout=60)[0][0],
    }


seen = {name: describe(name) for name in SHAPES}
seen["unknown"] = failure("Nothing", "a").code().name
seen["deadline"] = failure("Echo", "hang", timeout=2).code().name
# The server confirms the end of each upload with a PING. Many of them must not make grpcio hang up.
seen["uploads"] = sum(call("Gather", "a", "b")[0] == ["ab"] for _ in range(300))
print(json.dumps(seen))
