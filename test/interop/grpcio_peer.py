"""probe.v1.Probe with grpcio: `server` prints its port and serves; `client PORT` prints what it saw, as JSON."""
import json
import queue
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import grpc
from probe_pb2 import Ping, Pong, Status

DETAILS = "grpc-status-details-bin"
KINDS = {"Echo": "unary_unary", "Spread": "unary_stream", "Gather": "stream_unary", "Chat": "stream_stream"}


def serve():
    ended = queue.Queue()

    def answer(text, context):
        """The text of a request says what to do."""
        if text == "metadata":
            sent = [item for item in context.invocation_metadata() if item.key.startswith("x-")]
            context.send_initial_metadata(sent)
            context.set_trailing_metadata(sent)
        elif text == "fail":
            status = Status(code=5, message="no 100% café")
            detail = Pong(text="from Python").SerializeToString()
            status.details.add(type_url="type.googleapis.com/probe.v1.Pong", value=detail)
            context.set_trailing_metadata([("x-why-bin", b"\x07"), (DETAILS, status.SerializeToString())])
            context.abort(grpc.StatusCode.NOT_FOUND, "no 100% café")
        elif text == "remaining":
            text = str(context.time_remaining())
        elif text == "hang":
            over = threading.Event()
            context.add_callback(over.set)
            context.send_initial_metadata([("x-state", "hanging")])
            ended.put(over.wait(30))
        elif text == "ended":
            text = str(ended.get(timeout=30))
        return Pong(text=text)

    def spread(ping, context):
        yield answer(ping.text, context)
        yield Pong(text="end")

    methods = {
        "Echo": lambda ping, context: answer(ping.text, context),
        "Spread": spread,
        "Gather": lambda pings, context: answer("".join(ping.text for ping in pings), context),
        "Chat": lambda pings, context: (answer(ping.text, context) for ping in pings),
    }
    handlers = {
        name: getattr(grpc, f"{kind}_rpc_method_handler")(methods[name], Ping.FromString, Pong.SerializeToString)
        for name, kind in KINDS.items()
    }
    server = grpc.server(ThreadPoolExecutor(8), [grpc.method_handlers_generic_handler("probe.v1.Probe", handlers)])
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    print(port, flush=True)
    sys.stdin.read()
    server.stop(0)


def call(port):
    channel = grpc.insecure_channel(f"127.0.0.1:{port}", [("grpc.enable_http_proxy", 0)])

    def start(name, *texts, **options):
        kind = KINDS[name]
        stub = getattr(channel, kind)(f"/probe.v1.Probe/{name}", Ping.SerializePartialToString, Pong.FromString)
        pings = [Ping(text=text) for text in texts]
        request = iter(pings) if kind.startswith("stream") else pings[0]
        return stub(request, **options) if kind.endswith("stream") else stub.future(request, **options)

    def pairs(metadata):
        custom = [(key, value) for key, value in metadata or [] if key.startswith("x-")]
        return [f"{key}={value.hex() if key.endswith('-bin') else value}" for key, value in custom]

    def outcome(name, *texts, **options):
        rpc = start(name, *texts, **options)
        try:
            replies = [pong.text for pong in (rpc if KINDS[name].endswith("stream") else [rpc.result()])]
        except grpc.RpcError:
            replies = None
        headers, trailers = pairs(rpc.initial_metadata()), pairs(rpc.trailing_metadata())
        status = Status.FromString(dict(rpc.trailing_metadata() or []).get(DETAILS, b""))
        details = [Pong.FromString(detail.value).text for detail in status.details]
        seen = dict(replies=replies, code=rpc.code().name, message=rpc.details(), headers=headers, trailers=trailers)
        return dict(seen, status=[status.code, status.message, details])

    def cancel(name):
        rpc = start(name, "hang")
        outcome("Echo", "hanging")
        rpc.cancel()
        return outcome("Echo", "ended")["replies"]

    metadata = [("x-tag", "a"), ("x-tag", "b"), ("x-key-bin", b"\x00\xff"), ("x-key-bin", b",")]
    seen = {
        name: dict(
            plain=outcome(name, "a", "b"),
            gzip=outcome(name, "a" * 999, compression=grpc.Compression.Gzip),
            metadata=outcome(name, "metadata", metadata=metadata),
            fail=outcome(name, "fail"),
            crash=outcome(name, "crash"),
            missing=outcome(name, None),
            remaining=outcome(name, "remaining", timeout=60),
            cancel=cancel(name),
        )
        for name in KINDS
    }
    for name in KINDS:
        seen[name].update(deadline=outcome(name, "hang", timeout=1), ended=outcome("Echo", "ended")["replies"])
    print(json.dumps(seen))


serve() if sys.argv[1] == "server" else call(sys.argv[2])
