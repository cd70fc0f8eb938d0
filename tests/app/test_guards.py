"""Who the server answers, and what a request cannot make it do."""

import json
import re
from pathlib import Path

import psutil
import pytest

from tests.app.serving import COUNCIL, PARTIES, SEATS, Server, upload
from wsam_opt.app import guard
from wsam_opt.app.reading import OPTIONS

STATIC = Path(guard.__file__).parent / "static"
CALLS = ["start", "keep", "read", "assess", "solve", "follow", "download"]


@pytest.fixture
def private(tmp_path):
    """An election on the disk, which no request may reach."""
    (path := tmp_path / "private.json").write_text('{"votes": {"Hidden": 1}, "weights": [1]}')
    return path


def test_it_listens_on_loopback_alone(server):
    process = psutil.Process(server.process.pid)
    sockets = [s for p in [process, *process.children()] for s in p.net_connections("inet")]
    listening = [tuple(s.laddr) for s in sockets if s.status == psutil.CONN_LISTEN]
    assert listening == [("127.0.0.1", server.port)]


def test_the_address_has_a_long_token(server):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[\w-]{32}/", server.address)
    assert server.send(server.path).status == 200


@pytest.mark.slow
def test_the_token_is_new_at_every_start(server):
    with Server() as other:
        assert other.path != server.path
        assert other.send(server.path).status == 403


def test_nothing_answers_without_the_token(server):
    token = server.path.strip("/")
    for start in ["/", "/wrong/", f"/{token[:-1]}/", f"/{token}x/", "/%C3%A9/", f"/x/{token}/"]:
        replies = [server.send(start), server.send(f"{start}main.js")]
        replies += [server.send(f"{start}api/{name}", "{}") for name in CALLS]
        assert {reply.status for reply in replies} == {403}
        assert not any(token.encode() in reply.body for reply in replies)


@pytest.mark.parametrize(
    "host", ["other.invalid", "other.invalid:{}", "127.0.0.1.invalid:{}", "127.0.0.1:1", ""]
)
def test_another_host_header_is_refused(server, host):
    host = host.format(server.port)
    assert server.send(server.path, Host=host).status == 403
    assert server.send(f"{server.path}api/start", "{}", Host=host).status == 403


@pytest.mark.parametrize(
    "origin", ["http://other.invalid", "null", "", "http://127.0.0.1:1", "https://127.0.0.1:{}"]
)
def test_another_origin_header_is_refused(server, origin):
    origin = origin.format(server.port)
    assert server.send(server.path, Origin=origin).status == 403
    assert server.send(f"{server.path}api/start", "{}", Origin=origin).status == 403


@pytest.mark.parametrize("name", ["127.0.0.1", "localhost"])
def test_its_own_origin_is_let_in(server, name):
    host = f"{name}:{server.port}"
    reply = server.send(f"{server.path}api/start", "{}", Host=host, Origin=f"http://{host}")
    assert reply.status == 200
    assert reply.getheader("Access-Control-Allow-Origin") is None


def test_no_path_leads_to_a_file(server, private):
    for path in ["../server.py", "..%2Fserver.py", "%2e%2e/guard.py", str(private), "static/"]:
        assert server.send(server.path + path).status == 404


def test_no_field_names_a_file_to_read(server, private):
    assert "no such example" in server.refusal("read", {"example": str(private)})
    assert "Hidden" not in server.refusal("read", upload({str(private): ""}))
    assert "Hidden" not in server.refusal("read", upload({"a.json": json.dumps(str(private))}))
    assert '"document"' in server.refusal(
        "assess", {"draft": {"kind": "election", "document": str(private)}}
    )
    for option in [*OPTIONS["election"], "sources", "plugin"]:
        reply = server.post("read", upload(COUNCIL, options={option: str(private)}))
        assert reply.status in (200, 422)
        assert b"Hidden" not in reply.body


def test_no_field_names_a_file_to_write(server, tmp_path):
    names = [f"{tmp_path}/parties.csv", f"../..{tmp_path}/seats.csv"]
    draft = server.ask("read", upload(dict(zip(names, [PARTIES, SEATS], strict=True))))
    assert "from seats.csv" in draft["reading"]
    request = {"draft": draft, "format": f"/../../..{tmp_path}/a.html"}
    assert "no such format" in server.refusal("download", request)
    assert not list(tmp_path.iterdir())


def test_no_request_runs_code(server, tmp_path):
    code = f"open({str(tmp_path / 'ran')!r}, 'w')"
    (plugin := tmp_path / "plugin.py").write_text(code)
    draft = server.ask("read", upload(COUNCIL))
    assert server.refusal("read", upload({"plugin.py": code}))
    for text in (code, str(plugin)):
        for change in [{"require": [text]}, {"rules": [{"kind": text}]}, {"objective": text}]:
            assert server.refusal("solve", {"draft": draft | change})
        assert server.refusal("solve", {"draft": draft, "task": text})
    for name in ("close", "__init__", "_search"):
        assert server.post(name, {}).status == 404
    assert list(tmp_path.iterdir()) == [plugin]


def test_uploads_have_a_stated_limit(server):
    limit = server.ask("start", {})["limit"]
    assert (limit["bytes"], limit["text"]) == (10**7, "10 MB")
    assert "10 MB" in server.refusal("read", upload({"a.csv": b"a" * (10**7 + 1)}))
    whole = b" " * (guard.MAX_REQUEST_BYTES + 1)
    for body in (whole, iter([whole])):  # the second is sent in chunks, with no length given
        reply = server.send(f"{server.path}api/keep", body)
        assert (reply.status, b"10 MB" in reply.body) == (413, True)


def test_an_election_too_large_to_show_is_sent_to_the_command(server):
    text = json.dumps({"votes": [1, 1], "weights": [1] * 2001})
    assert "wsam solve" in server.refusal("read", upload({"a.json": text}))


@pytest.mark.parametrize(
    "body", ["", "[]", "{", "[" * 100_000, '{"draft": 1, "files": [1]}'], ids=len
)
def test_a_malformed_request_gets_a_message(server, body):
    for name in CALLS[2:]:
        reply = server.send(f"{server.path}api/{name}", body)
        assert reply.status == 422
        assert "Reload" in json.loads(reply.body)["error"]


def test_the_browser_is_told_to_load_and_run_nothing_else(server):
    policy = server.send(server.path).getheader("Content-Security-Policy")
    assert "default-src 'none'" in policy
    assert set(re.findall(r" ([^ ;]+)(?=;|$)", policy)) == {"'none'", "'self'", "'script'"}
    for file in STATIC.iterdir():
        text = file.read_text(encoding="utf-8").replace("http://www.w3.org/2000/svg", "")
        assert not re.search(r"https?:|innerHTML|insertAdjacentHTML|\beval\(", text), file


def test_a_report_is_never_served_as_a_page(server):
    name = "<script>alert(1)</script>"
    text = json.dumps({"votes": {name: 1}, "weights": [1]})
    draft = server.ask("read", upload({"a.json": text}))
    reply = server.post("download", {"draft": draft, "format": "html"})
    assert reply.getheader("Content-Type") == "application/octet-stream"
    assert reply.getheader("X-Content-Type-Options") == "nosniff"
    assert b"&lt;script" in reply.body
    assert b"<script" not in reply.body
